package dev.mishap.spring.listener;

import static dev.mishap.spring.listener.KafkaBatch.partitionOf;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Gives a batch listener one record at a time, to find out which of a failed batch are bad. */
final class KafkaNarrowing {
  @SuppressWarnings("ThreadLocalUsage") // Each container has its own.
  private final ThreadLocal<@Nullable ConsumerRecord<?, ?>> alone = new ThreadLocal<>();

  /** The last offset of each partition that must come in a poll of its own. */
  private final Map<TopicPartition, Long> suspects = new ConcurrentHashMap<>();

  /** Calls the listener again, with one of its records, and returns its failure or null. */
  @Nullable RuntimeException tryAlone(ConsumerRecord<?, ?> record, Runnable listener) {
    alone.set(record);
    try {
      listener.run();
      return null;
    } catch (RuntimeException thrown) {
      return thrown;
    } finally {
      alone.remove();
    }
  }

  /** Has these records come alone when they are next fetched, each in a transaction of its own. */
  void suspect(List<ConsumerRecord<?, ?>> records) {
    records.forEach(record -> suspects.merge(partitionOf(record), record.offset(), Math::max));
  }

  /** Returns those of a poll's records that the listener is to get now. */
  <R extends ConsumerRecord<?, ?>> List<R> narrow(List<R> records, Consumer<?, ?> consumer) {
    ConsumerRecord<?, ?> only = alone.get();
    if (only != null) {
      return records.stream().filter(record -> KafkaBatch.isSame(record, only)).toList();
    } else if (suspects.isEmpty()) {
      return records;
    }
    for (R record : records) {
      Long last = suspects.get(partitionOf(record));
      if (last != null && record.offset() >= last) {
        suspects.remove(partitionOf(record));
      }
      if (last != null && record.offset() <= last) {
        KafkaBatch.seek(records.stream().filter(other -> other != record).toList(), consumer);
        return List.of(record);
      }
    }
    return records;
  }
}
