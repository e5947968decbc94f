package dev.mishap.worker.kafka;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.MessageGuard;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Worker;
import dev.mishap.worker.WorkerState;
import dev.mishap.worker.internal.Lifecycle;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;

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
  private final List<String> topics;
  private final MessageGuard<ConsumerRecord<byte[], byte[]>> guard;
  private final Lifecycle lifecycle;

  private KafkaWorker(Builder builder, MessageHandler<ConsumerRecord<byte[], byte[]>> handler) {
    boolean logPayload = builder.logPayload;
    this.settings = builder.settings;
    this.topics = builder.topics;
    this.lifecycle = new Lifecycle(builder.mishap, String.join(", ", topics));
    this.guard =
        MessageGuard.of(builder.mishap, handler)
            .withDetails(record -> Records.details(record, logPayload))
            .withHeaders(Records::headers);
  }

  /**
   * Returns a builder for a consumer's usual configuration. Auto-commit is turned off, and {@code
   * auto.offset.reset} defaults to {@code earliest}. Dead letters use the same connection settings.
   */
  public static Builder builder(Mishap mishap, Map<String, ?> config) {
    return new Builder(mishap, new KafkaSettings(config));
  }

  /** Returns the dead letters of a topic. */
  public static DeadLetters deadLetters(Map<String, ?> config, String topic) {
    return new KafkaDeadLetters(new KafkaSettings(config), topic);
  }

  @Override
  public void run() {
    lifecycle.run(
        () -> {
          try (PollLoop loop = new PollLoop(settings, guard, lifecycle)) {
            loop.run(topics);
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

    /** Adds a failed record's key and value to its log entry, masked. Off by default. */
    public Builder logPayload() {
      logPayload = true;
      return this;
    }

    /**
     * Builds a worker that has yet to connect. The deserializers run inside the guard, and are
     * neither configured nor closed.
     *
     * @throws IllegalStateException if there is no topic, or the configuration is wrong
     */
    public <K, V> KafkaWorker build(
        Deserializer<K> keys,
        Deserializer<V> values,
        MessageHandler<ConsumerRecord<K, V>> handler) {
      requireNonNull(keys, "keys");
      requireNonNull(values, "values");
      requireNonNull(handler, "handler");
      if (topics.isEmpty() || topics.stream().anyMatch(String::isBlank)) {
        throw new IllegalStateException("A KafkaWorker needs a topic; call topics(name)");
      }
      settings.checkForWorker();
      return new KafkaWorker(this, raw -> handler.handle(Records.deserialize(raw, keys, values)));
    }
  }
}
