package dev.mishap.worker.internal.jms;

import jakarta.jms.Connection;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.Session;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A transacted session that lets go of everything when it is closed.
 *
 * <p>A caching factory's session only pretends to close its consumers, which then keep the messages
 * that were sent ahead to them. So the work is done on the provider's own session, inside it.
 */
public final class TransactedSession implements AutoCloseable {
  /**
   * How Spring's sessions, and those of the ActiveMQ and messaginghub pools, give up the real one.
   */
  private static final List<String> UNWRAPPERS = List.of("getTargetSession", "getInternalSession");

  private static final int MOST_WRAPPERS = 8;

  private final Session given;
  private final Session session;
  private volatile @Nullable JMSException lost;

  TransactedSession(Connection connection) throws JMSException {
    given = connection.createSession(true, Session.SESSION_TRANSACTED);
    Session inner = given;
    for (int i = 0; i < MOST_WRAPPERS; i++) {
      inner = unwrap(inner);
    }
    session = inner;
  }

  /**
   * Has {@link #probe} throw what the connection reports, unless others share its one listener.
   * ActiveMQ Classic also reports each refused send there, which is no reason to give up a message.
   */
  void listenTo(Connection connection) throws JMSException {
    if (session == given && !isClassic()) {
      connection.setExceptionListener(failure -> lost = failure);
    }
  }

  Session session() {
    return session;
  }

  /**
   * Whether the client is that of ActiveMQ Classic, which Artemis's metadata does not tell apart.
   */
  boolean isClassic() throws JMSException {
    return isClassic(session);
  }

  public static boolean isClassic(Session session) throws JMSException {
    return session
        .createQueue("mishap")
        .getClass()
        .getName()
        .startsWith("org.apache.activemq.command.");
  }

  /**
   * Asks the broker for something that costs it nothing. It throws if the connection is lost, and
   * blocks while the client reconnects by itself.
   */
  void probe() throws JMSException {
    JMSException failure = lost;
    if (failure != null) {
      throw failure;
    }
    probe(session);
  }

  public static void probe(Session session) throws JMSException {
    try {
      session.createProducer(null).close();
    } catch (JMSSecurityException | InvalidDestinationException | UnsupportedOperationException e) {
      // A refusal is an answer too.
    }
  }

  /** Undoes what is not committed, if the session still can. */
  void rollback() {
    try {
      session.rollback();
    } catch (JMSException | RuntimeException broken) {
      // A broker rolls back for a session that has gone.
    }
  }

  @Override
  public void close() throws JMSException {
    try (given) {
      if (session != given) {
        rollback();
        // Spring then rolls back too, and so finds out if the session is too broken to keep.
        given.createMessage();
      }
    }
  }

  private static Session unwrap(Session wrapper) {
    for (String name : UNWRAPPERS) {
      try {
        Method method = wrapper.getClass().getMethod(name);
        if (method.trySetAccessible() && method.invoke(wrapper) instanceof Session inner) {
          return inner;
        }
      } catch (ReflectiveOperationException notThatKind) {
        // Try the next.
      }
    }
    return wrapper;
  }
}
