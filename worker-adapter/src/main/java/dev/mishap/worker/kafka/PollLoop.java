package dev.mishap.worker.kafka;

import static java.util.Objects.requireNonNull;

import dev.mishap.worker.MessageGuard;
import dev.mishap.worker.internal.Lifecycle;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RebalanceInProgressException;

/** One consumer's life: polls, lets each partition work, and commits what they have settled. */
final class PollLoop implements ConsumerRebalanceListener, AutoCloseable {
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long COMMIT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final Duration HANDOVER = Duration.ofSeconds(2);

  private final Map<TopicPartition, Partition> partitions = new LinkedHashMap<>();
  private final Map<TopicPartition, Long> committed = new HashMap<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final MessageGuard<ConsumerRecord<byte[], byte[]>> guard;
  private final Lifecycle lifecycle;
  private final Sender sender;
  private final Reachability reachability;
  private final long sliceNanos;
  private long commitAt = System.nanoTime();
  private boolean joined;
  private boolean commitsFail;

  PollLoop(
      KafkaSettings settings,
      MessageGuard<ConsumerRecord<byte[], byte[]>> guard,
      Lifecycle lifecycle) {
    this.guard = guard;
    this.lifecycle = lifecycle;
    this.sliceNanos = settings.sliceNanos();
    this.sender = new Sender(settings);
    this.consumer = new KafkaConsumer<>(settings.consumer());
    this.reachability = new Reachability(consumer, lifecycle);
  }

  void run(List<String> topics) {
    try {
      consumer.subscribe(topics, this);
      while (lifecycle.running()) {
        poll();
        work();
        if (System.nanoTime() - commitAt >= 0 && lifecycle.running()) {
          commitInBackground();
        }
      }
    } catch (FencedInstanceIdException e) {
      lifecycle.stop("was replaced by another with its group.instance.id", e);
    }
  }

  private void poll() {
    long wait = POLL_NANOS;
    Set<TopicPartition> paused = consumer.paused();
    for (Map.Entry<TopicPartition, Partition> entry : partitions.entrySet()) {
      wait = Math.min(wait, entry.getValue().nanosUntilReady());
      if (entry.getValue().busy() && !paused.contains(entry.getKey())) {
        consumer.pause(Set.of(entry.getKey()));
      } else if (!entry.getValue().busy() && paused.contains(entry.getKey())) {
        consumer.resume(Set.of(entry.getKey()));
      }
    }
    ConsumerRecords<byte[], byte[]> records =
        consumer.poll(Duration.ofNanos(wait == 0 ? 0 : Math.max(wait, 1_000_000)));
    for (TopicPartition key : records.partitions()) {
      partitions
          .computeIfAbsent(key, absent -> new Partition(key.topic(), guard, lifecycle, sender))
          .add(records.records(key));
    }
    if (reachability.check(!records.isEmpty())
        && joined
        && !commitsFail
        && partitions.values().stream().noneMatch(Partition::stuck)) {
      lifecycle.healthy();
    }
  }

  /** Goes on until it is time to poll. Whoever was cut short goes last the next time. */
  private void work() {
    long until = System.nanoTime() + sliceNanos;
    for (TopicPartition key : List.copyOf(partitions.keySet())) {
      Partition partition = requireNonNull(partitions.get(key));
      partition.confirm(0);
      partition.work(until);
      partitions.remove(key);
      partitions.put(key, partition);
      if (System.nanoTime() - until > 0) {
        return;
      }
    }
  }

  private void commitInBackground() {
    commitAt = System.nanoTime() + COMMIT_NANOS;
    Map<TopicPartition, OffsetAndMetadata> offsets = offsets(partitions.keySet());
    offsets
        .entrySet()
        .removeIf(
            entry ->
                Objects.equals(
                    committed.put(entry.getKey(), entry.getValue().offset()),
                    entry.getValue().offset()));
    if (offsets.isEmpty()) {
      return;
    }
    consumer.commitAsync(
        offsets,
        (sent, failure) -> {
          if (failure != null) {
            offsets.keySet().forEach(committed::remove);
          }
          if (failure != null && !commitsFail && !isRebalance(failure)) {
            lifecycle.trouble("cannot commit", failure);
          }
          commitsFail = failure != null && !isRebalance(failure);
        });
  }

  private Map<TopicPartition, OffsetAndMetadata> offsets(Collection<TopicPartition> keys) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (TopicPartition key : keys) {
      Partition partition = partitions.get(key);
      if (partition != null && partition.resumeAt() >= 0) {
        offsets.put(key, new OffsetAndMetadata(partition.resumeAt()));
      }
    }
    return offsets;
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
    joined = true;
    commitsFail = false;
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
    try {
      long deadline = System.nanoTime() + HANDOVER.toNanos();
      revoked.stream()
          .map(partitions::get)
          .filter(Objects::nonNull)
          .forEach(partition -> partition.confirm(Math.max(1, deadline - System.nanoTime())));
      Map<TopicPartition, OffsetAndMetadata> offsets = offsets(revoked);
      if (!offsets.isEmpty()) {
        consumer.commitSync(offsets, HANDOVER);
      }
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      // The next owner handles those records again, which at-least-once allows.
      if (!isRebalance(e)) {
        lifecycle.trouble("cannot commit", e);
      }
    } finally {
      onPartitionsLost(revoked);
    }
  }

  @Override
  public void onPartitionsLost(Collection<TopicPartition> lost) {
    lost.stream().map(partitions::get).filter(Objects::nonNull).forEach(Partition::release);
    lost.forEach(committed::remove);
  }

  @Override
  public void close() {
    // Takes the interrupt off this thread, or the last commit would fail at once.
    boolean unused = lifecycle.running();
    try (sender) {
      onPartitionsRevoked(List.copyOf(partitions.keySet()));
    } finally {
      consumer.close(CloseOptions.timeout(HANDOVER));
    }
  }

  private static boolean isRebalance(Exception failure) {
    return failure instanceof RebalanceInProgressException
        || failure instanceof CommitFailedException;
  }
}
