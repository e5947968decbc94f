package dev.mishap.spring.internal.kafka;

import static dev.mishap.spring.internal.kafka.KafkaBatch.partitionOf;
import static dev.mishap.spring.internal.kafka.KafkaBatch.seek;

import dev.mishap.Action;
import dev.mishap.spring.internal.listener.ListenerExceptions;
import dev.mishap.spring.internal.listener.ListenerIncidents;
import dev.mishap.spring.internal.listener.ListenerSetup;
import dev.mishap.spring.internal.vendor.kafka.BatchRollbacks;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.kafka.KafkaGuard;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordDeserializationException;
import org.springframework.kafka.KafkaException;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.ContainerProperties.AckMode;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.support.TopicPartitionOffset;

/**
 * Carries out a guard's verdicts in a Kafka container. A record that must wait is fetched again
 * after a pause of its partition, so the consumer goes on polling and stays in its group.
 */
final class KafkaRulesHandler implements CommonErrorHandler {
  /** A resume that comes before the next poll has begun is seen only when that poll times out. */
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);

  /** How long the search for a batch's bad record may keep the consumer from polling. */
  private static final long SEARCH_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** The record of a partition that failed last, and how often it has been delivered. */
  private record Failed(long offset, int deliveries) {}

  private final Map<TopicPartition, Failed> troubled = new ConcurrentHashMap<>();
  private final BatchRollbacks rollbacks = new BatchRollbacks();
  private final KafkaGuard guard;
  private final MessageListenerContainer container;
  private final ListenerIncidents incidents;
  private final String source;
  private final KafkaBatchSplitter splitter;
  private final boolean transactional;

  KafkaRulesHandler(
      KafkaGuard guard,
      MessageListenerContainer container,
      ListenerIncidents incidents,
      String source,
      KafkaBatchSplitter splitter) {
    this.splitter = splitter;
    this.transactional = KafkaRollbackProcessor.isTransactional(container);
    this.guard = guard;
    this.container = container;
    this.incidents = incidents;
    this.source = source;
  }

  @Override
  public boolean seeksAfterHandling() {
    return true;
  }

  /** Without this, a listener with a parameter for Spring's attempt header could not be called. */
  @Override
  public boolean deliveryAttemptHeader() {
    return true;
  }

  @Override
  public int deliveryAttempt(TopicPartitionOffset record) {
    Long offset = record.getOffset();
    return offset == null ? 1 : delivery(record.getTopicPartition(), offset);
  }

  private int delivery(TopicPartition partition, long offset) {
    Failed last = troubled.get(partition);
    return last != null && last.offset() == offset ? last.deliveries() + 1 : 1;
  }

  @Override
  public void handleRemaining(
      Exception thrown,
      List<ConsumerRecord<?, ?>> records,
      Consumer<?, ?> consumer,
      MessageListenerContainer unused) {
    if (transactional) {
      rolledBack(thrown, records, 1, consumer);
      throw new Uncommitted();
    } else if (!isListeners(thrown, records, consumer) || !settle(thrown, records, 0, consumer)) {
      throw new Uncommitted();
    }
    // In any other mode the container commits the record once this returns.
    if (container.getContainerProperties().getAckMode() == AckMode.MANUAL_IMMEDIATE) {
      commit(records.subList(0, 1), consumer);
    }
  }

  @Override
  public void handleBatch(
      Exception thrown,
      ConsumerRecords<?, ?> records,
      Consumer<?, ?> consumer,
      MessageListenerContainer unused,
      Runnable listener) {
    // The listener was not given the replays for other groups, so they do not count in an index.
    List<ConsumerRecord<?, ?>> given =
        KafkaBatch.listOf(records).stream().filter(record -> !guard.isForOthers(record)).toList();
    KafkaBatch batch = KafkaBatch.of(given, thrown);
    if (transactional) {
      rolledBack(thrown, given, batch.firstUntried(), consumer);
    } else if (isListeners(thrown, given, consumer)) {
      if (batch.failed().size() > 1
          || (batch.firstFailed() > 0 && rollbacks.undidEarlierRecords(thrown))) {
        search(thrown, given, consumer, listener);
      } else {
        settleAndCommit(thrown, given, batch.firstFailed(), consumer);
      }
    }
    throw new Uncommitted();
  }

  /** Tries the records of a batch one by one, as far as the first that fails. */
  private void search(
      Exception thrown,
      List<ConsumerRecord<?, ?>> records,
      Consumer<?, ?> consumer,
      Runnable listener) {
    long deadline = System.nanoTime() + SEARCH_NANOS;
    int next = 0;
    do {
      RuntimeException own = splitter.tryAlone(records.get(next), listener);
      if (own != null) {
        if (ListenerExceptions.unwrap(own).getClass()
            != ListenerExceptions.unwrap(thrown).getClass()) {
          reportBatch(thrown, records);
        }
        settleAndCommit(own, records, next, consumer);
        return;
      }
    } while (++next < records.size() && System.nanoTime() - deadline < 0 && container.isRunning());
    reportBatch(thrown, records);
    seek(records.subList(next, records.size()), consumer);
    commit(records.subList(0, next), consumer);
  }

  /**
   * Decides about the records of a transaction that is undone, and so has handled none of them.
   *
   * @param tried how many of them, from the first, may have caused the failure
   */
  void rolledBack(
      Exception thrown, List<ConsumerRecord<?, ?>> records, int tried, Consumer<?, ?> consumer) {
    if (!isListeners(thrown, records, consumer)) {
      return;
    }
    splitter.suspect(records.subList(0, tried));
    if (tried == 1) {
      settleAndCommit(thrown, records, 0, consumer);
    } else {
      reportBatch(thrown, records);
      seek(records, consumer);
    }
  }

  private void reportBatch(Exception thrown, List<ConsumerRecord<?, ?>> records) {
    incidents.report(thrown, source, Map.of("records", Integer.toString(records.size())), Map.of());
  }

  private void settleAndCommit(
      Exception thrown, List<ConsumerRecord<?, ?>> records, int failed, Consumer<?, ?> consumer) {
    boolean settled = settle(thrown, records, failed, consumer);
    commit(records.subList(0, settled ? failed + 1 : failed), consumer);
  }

  @Override
  public void handleOtherException(
      Exception thrown, Consumer<?, ?> consumer, MessageListenerContainer unused, boolean batch) {
    if (!(thrown instanceof RecordDeserializationException unreadable)) {
      incidents.report(thrown, source, Map.of(), Map.of());
      return;
    }
    List<ConsumerRecord<?, ?>> record = List.of(recordOf(unreadable));
    if (settle(thrown, record, 0, consumer)) {
      consumer.seek(unreadable.topicPartition(), unreadable.offset() + 1);
      commit(record, consumer);
    }
  }

  @Override
  public void onPartitionsAssigned(
      Consumer<?, ?> consumer, Collection<TopicPartition> partitions, Runnable publishPause) {
    // The container's own list is guarded by a lock that it holds while it starts and stops.
    CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS).execute(this::releaseMoved);
  }

  private void releaseMoved() {
    Collection<TopicPartition> assigned = container.getAssignedPartitions();
    for (TopicPartition partition : List.copyOf(troubled.keySet())) {
      if (assigned == null || !assigned.contains(partition)) {
        troubled.remove(partition);
        guard.released(partition);
      }
    }
  }

  /**
   * The container also passes on its own failures, such as that of a commit. They are no fault of
   * the records, which are then only fetched again.
   */
  private boolean isListeners(
      Exception thrown, List<ConsumerRecord<?, ?>> records, Consumer<?, ?> consumer) {
    if (!records.isEmpty() && !(thrown instanceof org.apache.kafka.common.KafkaException)) {
      return true;
    }
    incidents.report(thrown, source, Map.of(), Map.of());
    seek(records, consumer);
    return false;
  }

  /**
   * Returns whether the record at this index is done with. The consumer is left at the next to try.
   */
  private boolean settle(
      Exception thrown, List<ConsumerRecord<?, ?>> records, int failed, Consumer<?, ?> consumer) {
    ConsumerRecord<?, ?> record = records.get(failed);
    TopicPartition partition = partitionOf(record);
    boolean settled = false;
    try {
      troubled.put(partition, new Failed(record.offset(), delivery(partition, record.offset())));
      Exception own = ListenerExceptions.unwrap(thrown) instanceof Exception cause ? cause : thrown;
      Verdict verdict = guard.failed(own, record);
      settled = verdict.action() == Action.DEAD_LETTER || verdict.action() == Action.DISCARD;
      if (verdict.action() == Action.RETRY) {
        pause(partition, verdict.delay());
      }
    } finally {
      seek(records.subList(settled ? failed + 1 : failed, records.size()), consumer);
    }
    return settled;
  }

  private void pause(TopicPartition partition, Duration delay) {
    if (delay.compareTo(SHORTEST_PAUSE) < 0) {
      LockSupport.parkNanos(delay.toNanos());
      return;
    }
    MessageListenerContainer owner =
        container.getContainerFor(partition.topic(), partition.partition());
    // A pause that the application asked for is the application's to end.
    if (!owner.isPartitionPauseRequested(partition)) {
      owner.pausePartition(partition);
      CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
          .execute(() -> owner.resumePartition(partition));
    }
  }

  private void commit(List<ConsumerRecord<?, ?>> records, Consumer<?, ?> consumer) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    records.forEach(
        record -> offsets.put(partitionOf(record), new OffsetAndMetadata(record.offset() + 1)));
    if (offsets.isEmpty() || container.getGroupId() == null) {
      return;
    }
    try {
      consumer.commitSync(offsets);
    } catch (org.apache.kafka.common.KafkaException e) {
      ListenerSetup.LOG.warn(
          "The listener on {} could not commit ({}), so some records may come again",
          source,
          e.getClass().getName());
    }
  }

  private static ConsumerRecord<?, ?> recordOf(RecordDeserializationException unreadable) {
    return new ConsumerRecord<>(
        unreadable.topicPartition().topic(),
        unreadable.topicPartition().partition(),
        unreadable.offset(),
        unreadable.timestamp(),
        unreadable.timestampType(),
        ConsumerRecord.NULL_SIZE,
        ConsumerRecord.NULL_SIZE,
        null,
        null,
        unreadable.headers(),
        Optional.empty());
  }

  /** An error handler must throw to keep the container from committing all that it was given. */
  static final class Uncommitted extends KafkaException {
    private static final long serialVersionUID = 1L;

    Uncommitted() {
      super("Mishap has set the next offsets", KafkaException.Level.TRACE, null);
      // A container with transactions logs it whatever its level.
      setStackTrace(new StackTraceElement[0]);
    }
  }
}
