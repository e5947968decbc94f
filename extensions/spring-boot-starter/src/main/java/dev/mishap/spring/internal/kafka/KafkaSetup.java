package dev.mishap.spring.internal.kafka;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.spring.internal.listener.Advices;
import dev.mishap.spring.internal.listener.ContainerHost;
import dev.mishap.spring.internal.listener.Fields;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import dev.mishap.spring.internal.listener.ListenerSetup;
import dev.mishap.worker.kafka.KafkaGuard;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.core.env.Environment;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.event.ConsumerStoppedEvent;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.BatchInterceptor;
import org.springframework.kafka.listener.BatchMessageListener;
import org.springframework.kafka.listener.CompositeBatchInterceptor;
import org.springframework.kafka.listener.CompositeRecordInterceptor;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.DelegatingMessageListener;
import org.springframework.kafka.listener.RecordInterceptor;
import org.springframework.kafka.listener.adapter.AsyncRepliesAware;
import org.springframework.kafka.support.TopicPartitionOffset;

/** Fits the containers of {@code @KafkaListener} methods. */
public final class KafkaSetup
    extends ListenerSetup<AbstractMessageListenerContainer<Object, Object>>
    implements ApplicationListener<ConsumerStoppedEvent> {
  /** What takes the {@link Error} that ends a consumer, by container. */
  private final Map<Object, Consumer<Throwable>> errorReports = new ConcurrentHashMap<>();

  public KafkaSetup(ListableBeanFactory beans, Environment environment) {
    super(beans, environment);
  }

  @Override
  protected Stream<?> containers(ListableBeanFactory beans) {
    return beans.getBeanProvider(KafkaListenerEndpointRegistry.class).stream()
        .flatMap(registry -> registry.getListenerContainers().stream());
  }

  @Override
  @SuppressWarnings("unchecked") // Keys and values are never read.
  protected @Nullable AbstractMessageListenerContainer<Object, Object> known(Object container) {
    return container instanceof AbstractMessageListenerContainer<?, ?> known
        ? (AbstractMessageListenerContainer<Object, Object>) known
        : null;
  }

  @Override
  protected void fit(AbstractMessageListenerContainer<Object, Object> container, Mishap mishap) {
    ContainerProperties properties = container.getContainerProperties();
    Pattern pattern = properties.getTopicPattern();
    List<String> topics = topics(properties);
    String source = pattern == null ? String.join(", ", topics) : pattern.pattern();
    ListenerIncidents incidents = new ListenerIncidents(mishap);
    errorReports.put(container, error -> incidents.report(error, source, Map.of(), Map.of()));
    KafkaGuard guard = null;
    if (rulesAsked()) {
      guard =
          KafkaGuard.of(
              mishap,
              config(container),
              pattern == null ? topics::contains : pattern.asMatchPredicate(),
              new ContainerHost(
                  container::isRunning, () -> container.stopAbnormally(() -> {}), false));
      onStop(guard::close);
    }
    Object listener = innermost(requireNonNull(properties.getMessageListener()));
    boolean rulesDecide = rulesDecide(source, obstacle(container, listener));
    incidents.watchErrorHandler(listener, source);
    KafkaBatchSplitter narrowing = new KafkaBatchSplitter();
    if (rulesDecide && guard != null) {
      KafkaRulesHandler rules =
          new KafkaRulesHandler(guard, container, incidents, source, narrowing);
      container.setCommonErrorHandler(rules);
      container.setAfterRollbackProcessor(new KafkaRollbackProcessor(rules));
    } else if (container.getCommonErrorHandler() == null
        && !KafkaRollbackProcessor.areUsed(container)) {
      container.setCommonErrorHandler(new KafkaDefaultHandler(incidents, source));
    }
    intercept(container, new KafkaInterceptor(rulesDecide ? null : incidents, guard, narrowing));
  }

  /**
   * An {@link Error} passes every interceptor and error handler, and ends in the thread's future.
   */
  @Override
  public void onApplicationEvent(ConsumerStoppedEvent event) {
    Consumer<Throwable> report = errorReports.get(event.getContainer(Object.class));
    if (report != null
        && event.getReason() == ConsumerStoppedEvent.Reason.ERROR
        && Fields.read(event.getSource(), "listenerConsumerFuture")
            instanceof CompletableFuture<?> thread) {
      var unused =
          thread.whenComplete(
              (nothing, error) -> {
                if (error != null) {
                  report.accept(error);
                }
              });
    }
  }

  private static Object innermost(Object listener) {
    return listener instanceof DelegatingMessageListener<?> outer
        ? innermost(outer.getDelegate())
        : listener;
  }

  private static @Nullable String obstacle(
      AbstractMessageListenerContainer<?, ?> container, Object listener) {
    ContainerProperties properties = container.getContainerProperties();
    boolean transactional = KafkaRollbackProcessor.areUsed(container);
    if (container.getCommonErrorHandler() != null
        || Fields.read(listener, "errorHandler") != null
        || Arrays.stream(properties.getAdviceChain()).anyMatch(Advices::retries)
        || (transactional && KafkaRollbackProcessor.haveOwnHandling(container))) {
      return "it has error handling of its own";
    } else if (transactional
        && listener instanceof BatchMessageListener
        && Boolean.FALSE.equals(Fields.read(container, "interceptBeforeTx"))) {
      return "its batches cannot be divided with interceptBeforeTx off";
    } else if (properties.isAsyncAcks()
        || (listener instanceof AsyncRepliesAware aware && aware.isAsyncReplies())) {
      return "it is asynchronous";
    }
    return null;
  }

  private static List<String> topics(ContainerProperties properties) {
    String[] topics = properties.getTopics();
    TopicPartitionOffset[] partitions = properties.getTopicPartitions();
    return topics != null
        ? List.of(topics)
        : partitions == null
            ? List.of()
            : Arrays.stream(partitions).map(TopicPartitionOffset::getTopic).distinct().toList();
  }

  /** Returns the configuration that the container gives its consumers. */
  private static Map<String, Object> config(AbstractMessageListenerContainer<?, ?> container) {
    Map<String, Object> config = new HashMap<>();
    if (Fields.read(container, "consumerFactory") instanceof ConsumerFactory<?, ?> factory) {
      config.putAll(factory.getConfigurationProperties());
    }
    Properties own = container.getContainerProperties().getKafkaConsumerProperties();
    own.stringPropertyNames().forEach(name -> config.put(name, own.getProperty(name)));
    own.forEach((name, value) -> config.put(name.toString(), value));
    String group = container.getGroupId();
    if (group != null) {
      config.put(ConsumerConfig.GROUP_ID_CONFIG, group);
    }
    return config;
  }

  @SuppressWarnings("unchecked") // The fields have the container's own type arguments.
  private static void intercept(
      AbstractMessageListenerContainer<Object, Object> container, KafkaInterceptor ours) {
    RecordInterceptor<Object, Object> records =
        (RecordInterceptor<Object, Object>) Fields.read(container, "recordInterceptor");
    BatchInterceptor<Object, Object> batches =
        (BatchInterceptor<Object, Object>) Fields.read(container, "batchInterceptor");
    container.setRecordInterceptor(
        records == null ? ours : new CompositeRecordInterceptor<>(records, ours));
    container.setBatchInterceptor(
        batches == null ? ours : new CompositeBatchInterceptor<>(batches, ours));
  }
}
