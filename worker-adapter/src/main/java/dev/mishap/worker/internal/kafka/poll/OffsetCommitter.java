package dev.mishap.worker.internal.kafka.poll;

import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.OffsetMetadataTooLarge;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Reads and writes the group's offsets for the partitions that a consumer owns. */
final class OffsetCommitter {
  private static final Duration READ_WAIT = Duration.ofSeconds(2);
  private static final Duration POSITION_WAIT = Duration.ofMillis(50);

  private final Map<TopicPartition, OffsetAndMetadata> sent = new HashMap<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, PartitionProcessor> partitions;
  private final WorkerLifecycle lifecycle;
  private final Set<TopicPartition> unread = new HashSet<>();
  private boolean failing;
  private boolean withMetadata = true;

  OffsetCommitter(
      KafkaConsumer<byte[], byte[]> consumer,
      Map<TopicPartition, PartitionProcessor> partitions,
      WorkerLifecycle lifecycle) {
    this.consumer = consumer;
    this.partitions = partitions;
    this.lifecycle = lifecycle;
  }

  boolean failing() {
    return failing;
  }

  void assigned(Collection<TopicPartition> keys) {
    unread.addAll(keys);
    failing = false;
  }

  void lost(Collection<TopicPartition> keys) {
    keys.forEach(unread::remove);
    keys.forEach(sent::remove);
  }

  /**
   * Reads what the last owner of each newly assigned partition committed, and starts that
   * partition.
   */
  void startNew() {
    if (unread.isEmpty()) {
      return;
    }
    try {
      Map<TopicPartition, OffsetAndMetadata> last =
          consumer.committed(Set.copyOf(unread), READ_WAIT);
      partitions.forEach(
          (key, partition) -> {
            if (unread.remove(key)) {
              partition.start(last.get(key));
            }
          });
      note(null);
    } catch (TimeoutException e) {
      note(e);
    }
  }

  /** Commits what has changed, and does not wait. */
  void inBackground() {
    advanceIdle();
    Map<TopicPartition, OffsetAndMetadata> offsets = offsets(partitions.keySet());
    offsets.entrySet().removeIf(entry -> entry.getValue().equals(sent.get(entry.getKey())));
    if (!offsets.isEmpty()) {
      sent.putAll(offsets);
      consumer.commitAsync(offsets, (echo, failure) -> answered(offsets, failure, false));
    }
  }

  /** Commits, waits for the broker, and returns whether it agreed. */
  boolean now(Collection<TopicPartition> keys, Duration wait) {
    Map<TopicPartition, OffsetAndMetadata> offsets = offsets(keys);
    if (offsets.isEmpty()) {
      return true;
    }
    sent.putAll(offsets);
    try {
      consumer.commitSync(offsets, wait);
      answered(offsets, null, true);
      return true;
    } catch (InterruptException | FencedInstanceIdException e) {
      throw e;
    } catch (KafkaException e) {
      answered(offsets, e, true);
      return false;
    }
  }

  private void advanceIdle() {
    try {
      partitions.forEach(
          (key, partition) -> {
            if (partition.started() && !partition.busy()) {
              partition.fetchedUpTo(consumer.position(key, POSITION_WAIT));
            }
          });
    } catch (TimeoutException e) {
      // The consumer has yet to learn where it is.
    }
  }

  private Map<TopicPartition, OffsetAndMetadata> offsets(Collection<TopicPartition> keys) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (TopicPartition key : keys) {
      PartitionProcessor partition = partitions.get(key);
      OffsetAndMetadata offset = partition == null ? null : partition.toCommit();
      if (offset != null) {
        offsets.put(key, withMetadata ? offset : new OffsetAndMetadata(offset.offset()));
      }
    }
    return offsets;
  }

  private void answered(
      Map<TopicPartition, OffsetAndMetadata> offsets,
      @Nullable Exception failure,
      boolean current) {
    offsets.forEach(
        (key, offset) -> {
          PartitionProcessor partition = partitions.get(key);
          if (failure != null) {
            sent.remove(key);
          } else if (partition != null) {
            partition.committed(offset.offset(), current);
          }
        });
    note(failure);
  }

  /**
   * Reports the first of a run of failures. A commit that fails because of a rebalance is not
   * reported: the next owner handles the records again, which at-least-once delivery allows.
   */
  private void note(@Nullable Exception failure) {
    if (failure instanceof OffsetMetadataTooLarge) {
      if (withMetadata) {
        lifecycle.warn(
            "cannot tell when a record kills the process. Raise the broker's"
                + " offset.metadata.max.bytes to 64 or more.");
      }
      withMetadata = false;
    } else if (failure == null
        || failure instanceof RebalanceInProgressException
        || failure instanceof CommitFailedException) {
      failing = false;
    } else if (!failing) {
      failing = true;
      lifecycle.reportRecoverable("cannot commit", failure);
    }
  }
}
