package dev.mishap.spring.internal.jms;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.spring.internal.listener.ContainerHost;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import dev.mishap.spring.internal.listener.ListenerSetup;
import dev.mishap.spring.internal.listener.ListenerTransactions;
import dev.mishap.spring.internal.vendor.jms.JmsTransactionSettings;
import dev.mishap.worker.jms.JmsGuard;
import dev.mishap.worker.jms.JmsWorker;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.listener.AbstractMessageListenerContainer;
import org.springframework.jms.listener.AbstractPollingMessageListenerContainer;
import org.springframework.jms.listener.SessionAwareMessageListener;
import org.springframework.transaction.PlatformTransactionManager;

/** Adds Mishap to the containers of {@code @JmsListener} methods. */
public final class JmsSetup extends ListenerSetup<AbstractMessageListenerContainer> {
  public JmsSetup(ListableBeanFactory beans, Environment environment) {
    super(beans, environment);
  }

  @Override
  protected Stream<?> containers(ListableBeanFactory beans) {
    return beans.getBeanProvider(JmsListenerEndpointRegistry.class).stream()
        .flatMap(registry -> registry.getListenerContainers().stream());
  }

  @Override
  protected @Nullable AbstractMessageListenerContainer known(Object container) {
    return container instanceof AbstractMessageListenerContainer known
            && known.getMessageListener() instanceof SessionAwareMessageListener
        ? known
        : null;
  }

  @Override
  @SuppressWarnings("unchecked") // The container makes the same assumption.
  protected void fit(AbstractMessageListenerContainer container, Mishap mishap) {
    JmsTransactionSettings settings = JmsTransactionSettings.of(container);
    PlatformTransactionManager manager = settings.manager();
    String name = container.getDestinationName();
    String source = name != null ? name : String.valueOf(container.getDestination());
    ListenerIncidents incidents = new ListenerIncidents(mishap);
    ConnectionFactory factory = requireNonNull(container.getConnectionFactory());
    var listener =
        (SessionAwareMessageListener<Message>) requireNonNull(container.getMessageListener());
    String obstacle = obstacle(container, manager);
    JmsGuard guard = null;
    if (rulesAsked() && obstacle == null) {
      try {
        guard =
            JmsGuard.of(
                mishap,
                factory,
                source,
                new ContainerHost(container::isRunning, container::stop, true));
      } catch (IllegalStateException e) {
        obstacle = "it has a wildcard, or would read its own dead letters";
      }
    }
    if (rulesDecide(source, obstacle) && guard != null) {
      hasDeadLetters(
          () -> Stream.of(source),
          queue -> JmsWorker.builder(mishap, factory).queue(queue).deadLetters(),
          "JMS");
      if (!container.isSessionTransacted()) {
        // In the automatic modes a message is acknowledged before the listener sees it.
        container.setSessionAcknowledgeMode(Session.CLIENT_ACKNOWLEDGE);
      }
      var database =
          ListenerTransactions.ofDatabase(manager, settings.definition(), ConnectionFactory.class);
      if (database != null) {
        // A database's transactions move from the container to each call of the listener.
        ((AbstractPollingMessageListenerContainer) container).setTransactionManager(null);
        listener = inTransactions(listener, database);
      }
      container.setMessageListener(
          new JmsRulesListener(listener, guard, factory, manager != null && database == null));
    } else {
      if (manager != null && container instanceof AbstractPollingMessageListenerContainer polling) {
        polling.setTransactionManager(ListenerTransactions.reporting(manager, incidents, source));
      }
      container.setMessageListener(new JmsReportingListener(listener, incidents, source));
    }
    if (container.getErrorHandler() == null) {
      container.setErrorHandler(
          thrown -> {
            if (!(thrown instanceof JmsRulesListener.Unsettled)) {
              incidents.reportIfNew(thrown, source);
            }
          });
    }
  }

  private static SessionAwareMessageListener<Message> inTransactions(
      SessionAwareMessageListener<Message> listener, ListenerTransactions transactions) {
    return (message, session) -> {
      try {
        transactions.run(() -> listener.onMessage(message, session));
      } catch (JMSException | RuntimeException | Error thrown) {
        throw thrown;
      } catch (Throwable undeclared) {
        throw new UndeclaredThrowableException(undeclared);
      }
    };
  }

  private static @Nullable String obstacle(
      AbstractMessageListenerContainer container, @Nullable PlatformTransactionManager manager) {
    if (container.getErrorHandler() != null) {
      return "it has error handling of its own";
    } else if (ListenerTransactions.spanSeveralResources(manager)) {
      return ListenerTransactions.SEVERAL_RESOURCES;
    } else if (container.isPubSubDomain() || container.getDestinationName() == null) {
      return "it does not name a queue";
    } else if (!container.isAcknowledgeAfterListener()
        || container.getSessionAcknowledgeMode() > Session.DUPS_OK_ACKNOWLEDGE) {
      return "its container does not acknowledge for it";
    }
    return null;
  }
}
