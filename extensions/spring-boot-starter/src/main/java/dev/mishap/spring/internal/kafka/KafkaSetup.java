package dev.mishap.spring.internal.kafka;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.spring.internal.listener.ContainerHost;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import dev.mishap.spring.internal.listener.ListenerSetup;
import dev.mishap.spring.internal.vendor.kafka.KafkaContainerInternals;
import dev.mishap.worker.kafka.KafkaGuard;
import dev.mishap.worker.kafka.KafkaWorker;
import java.util.Arrays;
import java.util.Collection;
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
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.core.env.Environment;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.event.ConsumerStoppedEvent;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.BatchMessageListener;
import org.springframework.kafka.listener.CompositeBatchInterceptor;
import org.springframework.kafka.listener.CompositeRecordInterceptor;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.DelegatingMessageListener;
import org.springframework.kafka.listener.adapter.AsyncRepliesAware;
import org.springframework.kafka.support.TopicPartitionOffset;

/** Adds Mishap to the containers of {@code @KafkaListener} methods. */
public final class KafkaSetup
    extends ListenerSetup<AbstractMessageListenerContainer<Object, Object>>
    implements ApplicationListener<ConsumerStoppedEvent> {
  /** What reports the {@link Error} that ends one of a container's consumers, by container. */
  private final Map<Object, Consumer<ConsumerStoppedEvent>> errorReports =
      new ConcurrentHashMap<>();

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
  @SuppressWarnings("unchecked") // The composite interceptors take generic varargs.
  protected void fit(AbstractMessageListenerContainer<Object, Object> container, Mishap mishap) {
    ContainerProperties properties = container.getContainerProperties();
    Object listener = innermost(requireNonNull(properties.getMessageListener()));
    KafkaContainerInternals internals = KafkaContainerInternals.of(container, listener);
    String obstacle = obstacle(container, listener, internals);
    Pattern pattern = properties.getTopicPattern();
    List<String> topics = topics(properties);
    String source = pattern == null ? String.join(", ", topics) : pattern.pattern();
    ListenerIncidents incidents = new ListenerIncidents(mishap);
    errorReports.put(
        container, event -> reportError(internals.threadOf(event.getSource()), incidents, source));
    KafkaGuard guard = null;
    if (rulesAsked()) {
      guard =
          KafkaGuard.of(
              mishap,
              config(container, internals.consumerFactory()),
              pattern == null ? topics::contains : pattern.asMatchPredicate(),
              new ContainerHost(
                  container::isRunning, () -> container.stopAbnormally(() -> {}), false));
      onStop(guard::close);
    }
    boolean rulesDecide = rulesDecide(source, obstacle);
    incidents.watchErrorHandler(internals.errorHandler(), source);
    KafkaBatchSplitter splitter = new KafkaBatchSplitter();
    if (rulesDecide && guard != null) {
      KafkaRulesHandler rules =
          new KafkaRulesHandler(guard, container, incidents, source, splitter);
      container.setCommonErrorHandler(rules);
      Map<String, Object> ofAnyGroup = config(container, internals.consumerFactory());
      // Several listeners may read one topic, and the inbox itself tells whose a letter is.
      ofAnyGroup.remove(ConsumerConfig.GROUP_ID_CONFIG);
      hasDeadLetters(
          () -> pattern == null ? topics.stream() : assignedTopics(container),
          topic -> KafkaWorker.builder(mishap, ofAnyGroup).topics(topic).deadLetters(),
          "Kafka");
      container.setAfterRollbackProcessor(new KafkaRollbackProcessor(rules));
    } else if (container.getCommonErrorHandler() == null
        && !KafkaRollbackProcessor.isTransactional(container)) {
      container.setCommonErrorHandler(new KafkaDefaultHandler(incidents, source));
    }
    var ours = new KafkaInterceptor(rulesDecide ? null : incidents, guard, splitter);
    var records = internals.recordInterceptor();
    var batches = internals.batchInterceptor();
    container.setRecordInterceptor(
        records == null ? ours : new CompositeRecordInterceptor<>(records, ours));
    container.setBatchInterceptor(
        batches == null ? ours : new CompositeBatchInterceptor<>(batches, ours));
  }

  @Override
  public void onApplicationEvent(ConsumerStoppedEvent event) {
    Consumer<ConsumerStoppedEvent> report = errorReports.get(event.getContainer(Object.class));
    if (report != null && event.getReason() == ConsumerStoppedEvent.Reason.ERROR) {
      report.accept(event);
    }
  }

  private static void reportError(
      @Nullable CompletableFuture<?> thread, ListenerIncidents incidents, String source) {
    if (thread != null) {
      var unused =
          thread.exceptionally(
              error -> {
                incidents.report(error, source, Map.of(), Map.of());
                return null;
              });
    }
  }

  private static Object innermost(Object listener) {
    return listener instanceof DelegatingMessageListener<?> outer
        ? innermost(outer.getDelegate())
        : listener;
  }

  private static @Nullable String obstacle(
      AbstractMessageListenerContainer<?, ?> container,
      Object listener,
      KafkaContainerInternals internals) {
    ContainerProperties properties = container.getContainerProperties();
    boolean transactional = KafkaRollbackProcessor.isTransactional(container);
    if (container.getCommonErrorHandler() != null
        || internals.errorHandler() != null
        || hasRetry(List.of(properties.getAdviceChain()))
        || (transactional && internals.handlesRollbacks())) {
      return "it has error handling of its own";
    } else if (transactional
        && listener instanceof BatchMessageListener
        && !internals.interceptBeforeTx()) {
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
  private static Map<String, Object> config(
      AbstractMessageListenerContainer<?, ?> container, @Nullable ConsumerFactory<?, ?> factory) {
    Map<String, Object> config = new HashMap<>();
    if (factory != null) {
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

  private static Stream<String> assignedTopics(AbstractMessageListenerContainer<?, ?> container) {
    Collection<TopicPartition> assigned = container.getAssignedPartitions();
    return assigned == null ? Stream.empty() : assigned.stream().map(TopicPartition::topic);
  }
}
