package dev.mishap.spring.internal.rabbit;

import static java.util.Objects.requireNonNull;

import com.rabbitmq.client.Address;
import dev.mishap.Mishap;
import dev.mishap.port.CauseChain;
import dev.mishap.spring.internal.listener.ContainerHost;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import dev.mishap.spring.internal.listener.ListenerSetup;
import dev.mishap.spring.internal.listener.ListenerTransactions;
import dev.mishap.spring.internal.vendor.rabbit.RabbitContainerInternals;
import dev.mishap.worker.rabbit.RabbitGuard;
import dev.mishap.worker.rabbit.RabbitWorker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.core.BatchMessageListener;
import org.springframework.amqp.rabbit.connection.AbstractConnectionFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.DirectMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.amqp.rabbit.listener.api.ChannelAwareBatchMessageListener;
import org.springframework.amqp.rabbit.transaction.RabbitTransactionManager;
import org.springframework.amqp.support.converter.MessageConversionException;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.transaction.interceptor.RuleBasedTransactionAttribute;

/** Adds Mishap to the containers of {@code @RabbitListener} methods. */
public final class RabbitSetup extends ListenerSetup<AbstractMessageListenerContainer> {
  public RabbitSetup(ListableBeanFactory beans, Environment environment) {
    super(beans, environment);
  }

  @Override
  protected Stream<?> containers(ListableBeanFactory beans) {
    return beans.getBeanProvider(RabbitListenerEndpointRegistry.class).stream()
        // As objects, since their interface is in another package in each version of Spring AMQP.
        .<Object>flatMap(registry -> registry.getListenerContainers().stream());
  }

  @Override
  protected @Nullable AbstractMessageListenerContainer known(Object container) {
    return container instanceof AbstractMessageListenerContainer known ? known : null;
  }

  @Override
  protected void fit(AbstractMessageListenerContainer container, Mishap mishap) {
    RabbitContainerInternals internals = RabbitContainerInternals.of(container);
    String source = String.join(", ", container.getQueueNames());
    ListenerIncidents incidents = new ListenerIncidents(mishap);
    List<Advice> advice = new ArrayList<>(internals.advice());
    boolean rulesDecide = rulesDecide(source, obstacle(container, internals));
    incidents.watchErrorHandler(internals.errorHandler(), source);
    if (takesBatches(container) || isAsynchronous(container)) {
      // Spring only logs a future that fails late, and drops a batch's unconvertible message.
      internals
          .listenerLog()
          .divertTo(
              (text, thrown) -> {
                if (rulesDecide && thrown instanceof MessageConversionException unreadable) {
                  throw unreadable;
                }
                incidents.report(thrown, source, Map.of("spring", text), Map.of());
                return true;
              });
    }
    if (container instanceof DirectMessageListenerContainer) {
      // It would log an incident again, unmasked, and a retry as a failure.
      internals
          .containerLog()
          .divertTo(
              (text, thrown) ->
                  CauseChain.of(thrown).find(RabbitRulesAdvice.Unsettled.class) != null
                      || incidents.hasReported(thrown));
    }
    var manager = internals.transactionManager();
    if (rulesDecide) {
      boolean manual = container.getAcknowledgeMode().isManual();
      var guards = guards(container, requireNonNull(internals.addresses()), mishap);
      var rules =
          new RabbitRulesAdvice(guards, incidents, manual, isTransacted(container, internals));
      var database =
          ListenerTransactions.ofDatabase(
              manager, internals.transactionAttribute(), ConnectionFactory.class);
      if (database != null) {
        advice.add(0, takeOver(database, container));
      }
      // Outermost, so that each attempt has a transaction of its own if an advice makes one.
      advice.add(0, rules);
    } else {
      // Innermost, so that it sees the failures that another advice recovers from.
      advice.add(new RabbitReportingAdvice(incidents));
      // A direct container checks for that class, which a proxy would hide.
      if (manager != null && !(manager instanceof RabbitTransactionManager)) {
        container.setTransactionManager(ListenerTransactions.reporting(manager, incidents, source));
      }
    }
    if (internals.hasDefaultErrorHandler()) {
      container.setErrorHandler(new RabbitDefaultHandler(incidents, source));
    }
    internals.replaceAdvice().accept(advice);
  }

  private static @Nullable String obstacle(
      AbstractMessageListenerContainer container, RabbitContainerInternals internals) {
    List<String> queues = List.of(container.getQueueNames());
    boolean transacted = isTransacted(container, internals);
    if (!internals.hasDefaultErrorHandler()
        || internals.errorHandler() != null
        || internals.returnsExceptions()
        || internals.transactionAttribute() instanceof RuleBasedTransactionAttribute
        || hasRetry(internals.advice())) {
      return "it has error handling of its own";
    } else if (isAsynchronous(container)) {
      return "it is asynchronous";
    } else if (container.getAcknowledgeMode().isAutoAck()) {
      return "the broker keeps no message that it has sent there";
    } else if (ListenerTransactions.spanSeveralResources(internals.transactionManager())) {
      return ListenerTransactions.SEVERAL_RESOURCES;
    } else if (transacted && container.getAcknowledgeMode().isManual()) {
      return "it acknowledges by itself within a transaction";
    } else if (transacted && (takesBatches(container) || internals.readsSeveralAtOnce())) {
      return "one transaction spans several of its messages";
    } else if (internals.addresses() == null) {
      return "its connection factory does not name its broker";
    } else if (queues.stream().anyMatch(queue -> queues.contains(queue + "-dlt"))) {
      return "it would read its own dead letters";
    }
    return null;
  }

  /** Takes a database's transactions from the container, and returns an advice that runs them. */
  @SuppressWarnings("NullAway") // Null is what the container has without a manager.
  private static MethodInterceptor takeOver(
      ListenerTransactions database, AbstractMessageListenerContainer container) {
    container.setChannelTransacted(true);
    container.setTransactionManager(null);
    return call -> {
      database.run(call::proceed);
      return null;
    };
  }

  private static boolean takesBatches(AbstractMessageListenerContainer container) {
    Object listener = container.getMessageListener();
    return listener instanceof BatchMessageListener
        || listener instanceof ChannelAwareBatchMessageListener;
  }

  private static boolean isAsynchronous(AbstractMessageListenerContainer container) {
    return requireNonNull(container.getMessageListener()).isAsyncReplies();
  }

  private static boolean isTransacted(
      AbstractMessageListenerContainer container, RabbitContainerInternals internals) {
    return container.isChannelTransacted() || internals.transactionManager() != null;
  }

  /**
   * Makes each queue's guard when it is needed, since a container may be given more queues while it
   * runs.
   */
  private Function<String, RabbitGuard> guards(
      AbstractMessageListenerContainer container, List<Address> addresses, Mishap mishap) {
    AbstractConnectionFactory factory =
        (AbstractConnectionFactory) container.getConnectionFactory();
    ContainerHost host = new ContainerHost(container::isActive, container::stop, true);
    Map<String, RabbitGuard> guards = new ConcurrentHashMap<>();
    onStop(() -> guards.values().forEach(RabbitGuard::close));
    String[] nodes = addresses.stream().map(Address::toString).toArray(String[]::new);
    hasDeadLetters(
        () -> Stream.of(container.getQueueNames()),
        queue -> {
          var builder = RabbitWorker.builder(mishap, factory.getRabbitConnectionFactory());
          return (nodes.length == 0 ? builder : builder.addresses(nodes))
              .queue(queue)
              .deadLetters();
        },
        "RabbitMQ");
    return queue ->
        guards.computeIfAbsent(
            queue,
            absent ->
                RabbitGuard.of(
                    mishap, factory.getRabbitConnectionFactory(), addresses, queue, host));
  }
}
