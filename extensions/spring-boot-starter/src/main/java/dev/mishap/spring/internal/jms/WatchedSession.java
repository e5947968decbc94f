package dev.mishap.spring.internal.jms;

import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Session;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;
import org.springframework.jms.connection.JmsResourceHolder;
import org.springframework.jms.connection.SessionProxy;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Tells whether a listener sent or received in its container's transaction during one attempt. It
 * stands in for the session, also where a {@code JmsTemplate} looks for it.
 */
final class WatchedSession implements AutoCloseable {
  private final ConnectionFactory factory;
  private final Session target;
  private final Session session;
  private final @Nullable Object exposed;
  private final Runnable onWork;

  WatchedSession(Session target, ConnectionFactory factory, Runnable onWork) throws JMSException {
    this.onWork = onWork;
    this.factory = factory;
    this.target = target;
    if (!target.getTransacted()) {
      session = target;
      exposed = null;
      return;
    }
    session =
        (Session)
            Proxy.newProxyInstance(
                SessionProxy.class.getClassLoader(),
                new Class<?>[] {SessionProxy.class},
                this::call);
    exposed = TransactionSynchronizationManager.unbindResourceIfPossible(factory);
    if (exposed != null) {
      TransactionSynchronizationManager.bindResource(factory, new JmsResourceHolder(session));
    }
  }

  Session session() {
    return session;
  }

  @Override
  public void close() {
    if (exposed != null) {
      TransactionSynchronizationManager.unbindResourceIfPossible(factory);
      TransactionSynchronizationManager.bindResource(factory, exposed);
    }
  }

  private @Nullable Object call(Object proxy, Method method, Object[] arguments) throws Throwable {
    String name = method.getName();
    if (name.equals("getTargetSession")) {
      onWork.run();
      return target;
    } else if (name.equals("equals")) {
      return proxy == arguments[0];
    } else if (name.matches("create.*(Producer|Consumer|Subscriber)")) {
      onWork.run();
    }
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }
}
