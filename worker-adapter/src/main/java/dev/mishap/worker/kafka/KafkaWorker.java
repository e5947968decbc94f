package dev.mishap.worker.kafka;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.worker.DeadLetterQueue;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Worker;
import dev.mishap.worker.WorkerState;
import dev.mishap.worker.internal.attempt.AttemptRunner;
import dev.mishap.worker.internal.attempt.MessageDescriber;
import dev.mishap.worker.internal.deadletter.BrokerDeadLetterQueue;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.kafka.client.KafkaRecords;
import dev.mishap.worker.internal.kafka.client.KafkaSettings;
import dev.mishap.worker.internal.kafka.poll.PollLoop;
import dev.mishap.worker.internal.kafka.replay.KafkaDeadLetters;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Consumes Kafka topics in a consumer group, keeping each partition's order.
 *
 * <pre>{@code
 * KafkaWorker worker = KafkaWorker.builder(mishap, kafkaConfig)
 *     .topics("orders")
 *     .build(keyDeserializer, valueDeserializer, record -> orders.ship(record.value()));
 * worker.run();
 * }</pre>
 *
 * <p>While a record waits for its retry, only its partition is paused. The attempt count starts
 * again after a restart, or when the partition moves to another worker. {@link #close} and {@link
 * #state} suit any thread.
 */
public final class KafkaWorker implements Worker {
  private final KafkaSettings settings;
  private final List<DeadLetterRoute> routes;
  private final AttemptRunner<ConsumerRecord<byte[], byte[]>> attempts;
  private final WorkerLifecycle lifecycle;

  private KafkaWorker(Builder builder, MessageHandler<ConsumerRecord<byte[], byte[]>> handler) {
    boolean logPayload = builder.logPayload;
    this.settings = builder.settings;
    this.routes = builder.routes();
    routes.forEach(route -> route.checkNotRead(builder.topics::contains));
    this.lifecycle = new WorkerLifecycle(builder.mishap, String.join(", ", builder.topics));
    this.attempts =
        new AttemptRunner<ConsumerRecord<byte[], byte[]>>(
                builder.mishap,
                handler,
                new MessageDescriber<>(
                    record -> KafkaRecords.details(record, logPayload),
                    KafkaRecords::headers,
                    record -> KafkaRecords.origin(record, settings.group())),
                lifecycle.outage())
            .withReserve();
  }

  /**
   * Returns a builder for a consumer's usual configuration. Auto-commit is turned off, and {@code
   * auto.offset.reset} defaults to {@code earliest}. Dead letters use the same connection settings.
   */
  public static Builder builder(Mishap mishap, Map<String, ?> config) {
    return new Builder(mishap, new KafkaSettings(config));
  }

  /**
   * Returns the dead letters in a topic's default destination. {@link Builder#deadLetters} does
   * more.
   */
  public static DeadLetters deadLetters(Map<String, ?> config, String topic) {
    return new BrokerDeadLetterQueue<>(
        Mishap::create,
        List.of(new KafkaDeadLetters(new KafkaSettings(config), route(topic, null))));
  }

  /**
   * Returns a handler of raw records that deserializes them first, for {@link
   * DeadLetterQueue#replayInto}. A null key or value stays null.
   */
  public static <K, V> MessageHandler<ConsumerRecord<byte[], byte[]>> deserializing(
      Deserializer<K> keys, Deserializer<V> values, MessageHandler<ConsumerRecord<K, V>> handler) {
    requireNonNull(keys, "keys");
    requireNonNull(values, "values");
    requireNonNull(handler, "handler");
    return raw -> handler.handle(KafkaRecords.deserialize(raw, keys, values));
  }

  static DeadLetterRoute route(String topic, @Nullable UnaryOperator<String> choice) {
    DeadLetterRoute route =
        DeadLetterRoute.of(
            topic, choice, DeadLetterRoute.standard(topic, KafkaSettings.LONGEST_TOPIC_NAME));
    for (String name : List.of(topic, route.destination())) {
      if (!name.matches("[\\w.-]{1," + KafkaSettings.LONGEST_TOPIC_NAME + "}")) {
        throw new IllegalStateException(
            "'"
                + name
                + "' cannot name a topic. Use 1 to 249 letters, digits, dots, dashes and underscores.");
      }
    }
    return route;
  }

  @Override
  public void run() {
    lifecycle.run(
        () -> {
          try (PollLoop loop = new PollLoop(settings, routes, attempts, lifecycle)) {
            loop.run();
          }
        });
  }

  @Override
  public void close() {
    lifecycle.close();
  }

  @Override
  public WorkerState state() {
    return lifecycle.state();
  }

  /** Configures a {@link KafkaWorker}. Not thread-safe. */
  public static final class Builder {
    private final Mishap mishap;
    private final KafkaSettings settings;
    private List<String> topics = List.of();
    private @Nullable UnaryOperator<String> destination;
    private boolean logPayload;

    private Builder(Mishap mishap, KafkaSettings settings) {
      this.mishap = requireNonNull(mishap, "mishap");
      this.settings = settings;
    }

    /** Sets the topics to consume. Required. */
    public Builder topics(String... topics) {
      this.topics = List.of(topics);
      return this;
    }

    /** Sends all dead letters to this topic. By default they go to {@code <source>-dlt}. */
    public Builder deadLetterTo(String topic) {
      requireNonNull(topic, "topic");
      return deadLetterTo(source -> topic);
    }

    /**
     * Sends dead letters to the topic that a function names.
     *
     * @param destination given each source topic's name, when the worker is built
     */
    public Builder deadLetterTo(UnaryOperator<String> destination) {
      this.destination = requireNonNull(destination, "destination");
      return this;
    }

    /** Adds a failed record's key and value to its log entry, masked. Off by default. */
    public Builder logPayload() {
      logPayload = true;
      return this;
    }

    /**
     * Builds a worker that has yet to connect. The deserializers run inside the guard, and are
     * neither configured nor closed.
     *
     * @throws IllegalStateException if there is no topic, the configuration or a name is wrong, or
     *     the worker would read its own dead letters
     */
    public <K, V> KafkaWorker build(
        Deserializer<K> keys,
        Deserializer<V> values,
        MessageHandler<ConsumerRecord<K, V>> handler) {
      KafkaWorker worker = new KafkaWorker(this, deserializing(keys, values, handler));
      settings.checkForWorker();
      return worker;
    }

    /**
     * Returns the dead letters of the topics, from every group. The configuration needs no {@code
     * group.id}. If it has one, discarding and a replay into a handler leave the letters of other
     * groups.
     *
     * @throws IllegalStateException if there is no topic, or a name is wrong
     */
    public DeadLetterQueue<ConsumerRecord<byte[], byte[]>> deadLetters() {
      return new BrokerDeadLetterQueue<>(
          () -> mishap,
          routes().stream().map(route -> new KafkaDeadLetters(settings, route)).toList());
    }

    private List<DeadLetterRoute> routes() {
      if (topics.isEmpty() || topics.stream().anyMatch(String::isBlank)) {
        throw new IllegalStateException("A KafkaWorker needs a topic; call topics(name)");
      }
      return topics.stream().distinct().map(topic -> route(topic, destination)).toList();
    }
  }
}
