package dev.mishap.worker.internal.kafka.client;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Derives each client's configuration from the user's. */
public final class KafkaSettings {
  /**
   * The size limit of the topics that Mishap creates. It is generous, as a letter is its original,
   * uncompressed, plus 8 KiB of headers.
   */
  static final int LARGEST_LETTER = 64 << 20;

  public static final int LONGEST_TOPIC_NAME = 249;

  private final Map<String, Object> given;

  public KafkaSettings(Map<String, ?> given) {
    this.given = new HashMap<>(given);
  }

  public void checkForWorker() {
    for (String required :
        List.of(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, ConsumerConfig.GROUP_ID_CONFIG)) {
      if (Objects.toString(given.get(required), "").isBlank()) {
        throw new IllegalStateException(
            "A KafkaWorker needs " + required + " in its configuration");
      }
    }
    try {
      ConsumerConfig.configDef().parse(consumer());
    } catch (KafkaException e) {
      throw new IllegalStateException("The Kafka configuration is wrong: " + e.getMessage(), e);
    }
  }

  public Map<String, Object> consumer() {
    Map<String, Object> config = new HashMap<>(given);
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.putIfAbsent(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    config.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    return config;
  }

  /** For reading a topic outside any group. */
  public Map<String, Object> reader() {
    Map<String, Object> config = consumer();
    config
        .keySet()
        .removeIf(
            key ->
                key.startsWith("group.")
                    || key.equals(ConsumerConfig.CLIENT_ID_CONFIG)
                    || key.equals(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG));
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.FETCH_MIN_BYTES_CONFIG, 1);
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
    // With read_committed, an open transaction would hide all that was written after it began.
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
    config.putIfAbsent(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 15_000);
    return config;
  }

  /** As {@link #reader}, but passes over aborted transactions, and stops at an open one. */
  public Map<String, Object> committedReader() {
    Map<String, Object> config = reader();
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    return config;
  }

  /** For looking at single records. */
  public Map<String, Object> singleRecordReader() {
    Map<String, Object> config = reader();
    config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    config.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 1);
    return config;
  }

  Map<String, Object> producer(Compression compression) {
    Map<String, Object> config = sharedWith(ProducerConfig.configNames());
    config.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    config.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    config.put(ProducerConfig.ACKS_CONFIG, "all");
    // The producer gets no size limit of its own, so only the topic's applies. The buffer's size is
    // just a limit, and is not allocated.
    config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Integer.MAX_VALUE);
    config.put(ProducerConfig.BUFFER_MEMORY_CONFIG, (long) Integer.MAX_VALUE);
    config.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    config.putAll(compression.settings());
    // Sending happens on the polling thread, and a failure should be known soon.
    config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, 2_000);
    config.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, 10_000);
    config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 15_000);
    config.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    return config;
  }

  public Map<String, Object> admin() {
    return sharedWith(AdminClientConfig.configNames());
  }

  /** Returns the consumer group, or an empty string. */
  public String group() {
    return Objects.toString(given.get(ConsumerConfig.GROUP_ID_CONFIG), "").strip();
  }

  /** Returns how long the group waits for a member to poll again. */
  public Duration pollInterval() {
    return Duration.ofMillis(
        Long.parseLong(
            given
                .getOrDefault(ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, 300_000)
                .toString()
                .strip()));
  }

  /**
   * Returns the user's settings without those that only a consumer takes. Unknown keys stay, as
   * security plug-ins read them.
   */
  private Map<String, Object> sharedWith(Set<String> names) {
    Map<String, Object> config = new HashMap<>(given);
    config
        .keySet()
        .removeIf(
            key ->
                (ConsumerConfig.configNames().contains(key) && !names.contains(key))
                    || key.equals(ConsumerConfig.CLIENT_ID_CONFIG)
                    || key.equals(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG));
    return config;
  }
}
