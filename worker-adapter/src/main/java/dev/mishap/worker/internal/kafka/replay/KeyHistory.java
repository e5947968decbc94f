package dev.mishap.worker.internal.kafka.replay;

import dev.mishap.worker.internal.kafka.client.KafkaSettings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Finds the newest values of some keys in a topic, leaving out those of aborted transactions. Kafka
 * can filter those out only up to the first open transaction. A second reader covers the rest of
 * the topic, where every value counts until its transaction's outcome is known.
 */
final class KeyHistory implements AutoCloseable {
  private final Set<ByteBuffer> keys;
  private final TopicReader committed;
  private final TopicReader rest;
  private final Newest newestCommitted = new Newest();
  private final Newest newestOfTheRest = new Newest();

  KeyHistory(KafkaSettings settings, String topic, Set<ByteBuffer> keys) {
    this.keys = keys;
    this.committed = new TopicReader(settings.committedReader(), topic);
    this.rest = new TopicReader(settings.reader(), topic);
  }

  int partitionCount() {
    return committed.partitionCount();
  }

  /** Reads on, and returns a key's newest record in each partition that has one. */
  Collection<ConsumerRecord<byte[], byte[]>> newest(byte[] key) throws Exception {
    committed.readOn(newestCommitted::note);
    rest.catchUpWith(committed);
    rest.readOn(newestOfTheRest::note);
    Map<Integer, ConsumerRecord<byte[], byte[]>> newest = new HashMap<>(newestCommitted.of(key));
    newestOfTheRest.of(key).values().stream()
        .filter(this::isInDoubt)
        .forEach(record -> newest.put(record.partition(), record));
    return newest.values();
  }

  /** Whether a record may yet turn out to be aborted. */
  boolean isInDoubt(ConsumerRecord<?, ?> record) {
    return !committed.hasPassed(record);
  }

  /**
   * Returns the value that a replay has overwritten, which must be written again, or null. Kafka
   * has no conditional write, so another producer may write the key between {@link #newest} and the
   * replay.
   */
  @Nullable ConsumerRecord<byte[], byte[]> overwrittenBy(RecordMetadata sent, byte[] key)
      throws Exception {
    List<ConsumerRecord<byte[], byte[]>> written = new ArrayList<>();
    rest.readOn(collecting(newestOfTheRest, sent.partition(), key, written));
    if (written.isEmpty() || written.get(0).offset() >= sent.offset()) {
      return null;
    }
    // Writing an aborted value again would make it real, so wait for the transactions' outcome.
    // The reader throws after 15 seconds of silence, and the user must then check the key's value.
    List<ConsumerRecord<byte[], byte[]>> kept = new ArrayList<>();
    committed.readPast(
        written.get(written.size() - 1), collecting(newestCommitted, sent.partition(), key, kept));
    kept.removeIf(record -> record.offset() < written.get(0).offset());
    return kept.size() > 1 && kept.get(kept.size() - 1).offset() == sent.offset()
        ? kept.get(kept.size() - 2)
        : null;
  }

  @Override
  public void close() {
    try (committed) {
      rest.close();
    }
  }

  private static TopicReader.Visitor collecting(
      Newest newest, int partition, byte[] key, List<ConsumerRecord<byte[], byte[]>> found) {
    return record -> {
      newest.note(record);
      if (record.partition() == partition && Arrays.equals(record.key(), key)) {
        found.add(record);
      }
    };
  }

  /** The last record that one reader has seen of each key, by partition. */
  private final class Newest {
    private final Map<ByteBuffer, Map<Integer, ConsumerRecord<byte[], byte[]>>> records =
        new HashMap<>();

    void note(ConsumerRecord<byte[], byte[]> record) {
      if (record.key() != null && keys.contains(ByteBuffer.wrap(record.key()))) {
        records
            .computeIfAbsent(ByteBuffer.wrap(record.key()), key -> new HashMap<>())
            .put(record.partition(), record);
      }
    }

    Map<Integer, ConsumerRecord<byte[], byte[]>> of(byte[] key) {
      return records.getOrDefault(ByteBuffer.wrap(key), Map.of());
    }
  }
}
