package dev.mishap.spring.internal.kafka;

import static dev.mishap.spring.internal.kafka.KafkaBatch.partitionOf;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Gives a batch listener fewer records, to find out which of a failed batch are bad. */
final class KafkaBatchSplitter {
  @SuppressWarnings("ThreadLocalUsage") // Each container has its own.
  private final ThreadLocal<@Nullable ConsumerRecord<?, ?>> alone = new ThreadLocal<>();

  /** A partition's records up to the last must come by themselves, and at most so many at once. */
  private record Suspects(long last, int most) {}

  private final Map<TopicPartition, Suspects> suspects = new ConcurrentHashMap<>();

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

  /**
   * Notes that one of these records is bad. When they are fetched again, the listener gets half of
   * them at a time, since a fetch for each record would take too long.
   */
  void suspect(List<ConsumerRecord<?, ?>> records) {
    records.stream()
        .collect(Collectors.groupingBy(KafkaBatch::partitionOf))
        .forEach(
            (partition, own) ->
                suspects.put(
                    partition,
                    new Suspects(own.get(own.size() - 1).offset(), (own.size() + 1) / 2)));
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
      TopicPartition partition = partitionOf(record);
      Suspects known = suspects.get(partition);
      if (known != null && record.offset() > known.last()) {
        suspects.remove(partition);
      } else if (known != null) {
        List<R> kept =
            records.stream()
                .filter(
                    other -> partitionOf(other).equals(partition) && other.offset() <= known.last())
                .limit(known.most())
                .toList();
        long end = kept.get(kept.size() - 1).offset();
        KafkaBatch.seek(
            records.stream()
                .filter(other -> !partitionOf(other).equals(partition) || other.offset() > end)
                .toList(),
            consumer);
        return kept;
      }
    }
    return records;
  }
}
