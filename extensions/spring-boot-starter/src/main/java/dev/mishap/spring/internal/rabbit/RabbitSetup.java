package dev.mishap.spring.internal.rabbit;

import static java.util.Objects.requireNonNull;

import com.rabbitmq.client.Address;
import dev.mishap.Mishap;
import dev.mishap.spring.internal.listener.Advices;
import dev.mishap.spring.internal.listener.ContainerHost;
import dev.mishap.spring.internal.listener.Fields;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import dev.mishap.spring.internal.listener.ListenerSetup;
import dev.mishap.spring.internal.listener.ListenerTransactions;
import dev.mishap.worker.rabbit.RabbitGuard;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.rabbit.connection.AbstractConnectionFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.DirectMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.amqp.rabbit.transaction.RabbitTransactionManager;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.transaction.interceptor.RuleBasedTransactionAttribute;
import org.springframework.util.ReflectionUtils;

/** Fits the containers of {@code @RabbitListener} methods. */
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
    String source = String.join(", ", container.getQueueNames());
    ListenerIncidents incidents = new ListenerIncidents(mishap);
    List<Advice> advice = new ArrayList<>();
    if (Fields.read(container, "adviceChain") instanceof Advice[] own) {
      advice.addAll(List.of(own));
    }
    Object listener = requireNonNull(Fields.read(container, "messageListener"));
    boolean rulesDecide = rulesDecide(source, obstacle(container, listener, advice));
    incidents.watchErrorHandler(listener, source);
    if (takesBatches(container) || isAsynchronous(container)) {
      RabbitLogs.watchListener(listener, incidents, source, rulesDecide);
    }
    if (container instanceof DirectMessageListenerContainer) {
      RabbitLogs.watchContainer(container, incidents);
    }
    if (rulesDecide) {
      moveDatabaseTransactions(container, advice);
      // Outermost, so that each attempt has a transaction of its own if an advice makes one.
      advice.add(
          0,
          new RabbitRulesAdvice(
              guards(container, mishap),
              incidents,
              container.getAcknowledgeMode().isManual(),
              isTransacted(container)));
    } else {
      // Innermost, so that it sees the failures that another advice recovers from.
      advice.add(new RabbitReportingAdvice(incidents));
      var manager = ListenerTransactions.managerOf(container);
      // A direct container goes by that class, and its commits are the broker's.
      if (manager != null && !(manager instanceof RabbitTransactionManager)) {
        container.setTransactionManager(ListenerTransactions.reporting(manager, incidents, source));
      }
    }
    if (RabbitDefaultHandler.canReplace(container.getErrorHandler())) {
      container.setErrorHandler(new RabbitDefaultHandler(incidents, source));
    }
    container.setAdviceChain(advice.toArray(Advice[]::new));
    // The container read its advice when it was registered, and has no public way to do so again.
    Method initialize =
        requireNonNull(
            ReflectionUtils.findMethod(container.getClass(), "initializeProxy", Object.class));
    ReflectionUtils.makeAccessible(initialize);
    ReflectionUtils.invokeMethod(initialize, container, Fields.read(container, "delegate"));
  }

  private static @Nullable String obstacle(
      AbstractMessageListenerContainer container, Object listener, List<Advice> advice) {
    List<String> queues = List.of(container.getQueueNames());
    if (!RabbitDefaultHandler.canReplace(container.getErrorHandler())
        || Fields.read(listener, "errorHandler") != null
        || Boolean.TRUE.equals(Fields.read(listener, "returnExceptions"))
        || Fields.read(container, "transactionAttribute") instanceof RuleBasedTransactionAttribute
        || advice.stream().anyMatch(Advices::retries)) {
      return "it has error handling of its own";
    } else if (isAsynchronous(container)) {
      return "it is asynchronous";
    } else if (container.getAcknowledgeMode().isAutoAck()) {
      return "the broker keeps no message that it has sent there";
    } else if (ListenerTransactions.spanSeveralResources(container)) {
      return ListenerTransactions.SEVERAL_RESOURCES;
    } else if (isTransacted(container) && container.getAcknowledgeMode().isManual()) {
      return "it acknowledges by itself within a transaction";
    } else if (isTransacted(container)
        && (takesBatches(container)
            || (Fields.read(container, "batchSize") instanceof Integer size && size > 1))) {
      return "one transaction spans several of its messages";
    } else if (!(container.getConnectionFactory() instanceof AbstractConnectionFactory factory)
        || Fields.read(factory, "addressResolver") != null) {
      return "its connection factory does not name its broker";
    } else if (queues.stream().anyMatch(queue -> queues.contains(queue + "-dlt"))) {
      return "it would read its own dead letters";
    }
    return null;
  }

  /** Moves a database's transactions from the container to the start of its advice. */
  @SuppressWarnings("NullAway") // Null is what the container has without a manager.
  private static void moveDatabaseTransactions(
      AbstractMessageListenerContainer container, List<Advice> advice) {
    ListenerTransactions transactions =
        ListenerTransactions.ofDatabase(container, ConnectionFactory.class, "transactionAttribute");
    if (transactions != null) {
      container.setChannelTransacted(true);
      container.setTransactionManager(null);
      MethodInterceptor around =
          call -> {
            transactions.run(call::proceed);
            return null;
          };
      advice.add(0, around);
    }
  }

  private static boolean takesBatches(AbstractMessageListenerContainer container) {
    return Boolean.TRUE.equals(Fields.read(container, "isBatchListener"));
  }

  private static boolean isAsynchronous(AbstractMessageListenerContainer container) {
    return Boolean.TRUE.equals(Fields.read(container, "asyncReplies"));
  }

  private static boolean isTransacted(AbstractMessageListenerContainer container) {
    return container.isChannelTransacted() || ListenerTransactions.managerOf(container) != null;
  }

  /** Makes them as needed, since a container may be given more queues while it runs. */
  private Function<String, RabbitGuard> guards(
      AbstractMessageListenerContainer container, Mishap mishap) {
    AbstractConnectionFactory factory =
        (AbstractConnectionFactory) container.getConnectionFactory();
    List<Address> addresses =
        Fields.read(factory, "addresses") instanceof List<?> nodes
            ? nodes.stream().map(Address.class::cast).toList()
            : List.of();
    ContainerHost host = new ContainerHost(container::isActive, container::stop, true);
    Map<String, RabbitGuard> guards = new ConcurrentHashMap<>();
    onStop(() -> guards.values().forEach(RabbitGuard::close));
    return queue ->
        guards.computeIfAbsent(
            queue,
            absent ->
                RabbitGuard.of(
                    mishap, factory.getRabbitConnectionFactory(), addresses, queue, host));
  }
}
