package dev.mishap.worker.internal.kafka.poll;

import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.attempt.AttemptRunner;
import dev.mishap.worker.internal.kafka.replay.ReplayFilter;
import dev.mishap.worker.internal.lifecycle.SuspectLock;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Handles one partition's records in order, and knows which offset may be committed. The broker
 * confirms dead letters in the background while later records are handled, so that offset never
 * passes an unconfirmed letter's record.
 */
final class PartitionProcessor {
  private static final long SOON = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long LATER = TimeUnit.MILLISECONDS.toNanos(100);

  /**
   * What the partitions of one consumer share.
   *
   * @param commitNow commits every partition, waits for the broker, and says whether it agreed
   */
  record Shared(
      AttemptRunner<ConsumerRecord<byte[], byte[]>> attempts,
      WorkerLifecycle lifecycle,
      ReplayFilter replays,
      SuspectLock suspectLock,
      BooleanSupplier commitNow) {}

  private final Deque<ConsumerRecord<byte[], byte[]>> pending = new ArrayDeque<>();
  private final TopicPartition key;
  private final UnconfirmedLetters unconfirmedLetters;
  private final Shared shared;
  private @Nullable CrashMarker marker;
  private long next = -1;
  private long committed = -1;
  private long failedOffset = -1;
  private int failedAttempts;
  private long waitingOffset = -1;
  private long readyAt;
  private boolean inOutage;
  private boolean crashed;

  /** The offsets that were settled but not committed, because the group had evicted this worker. */
  private long settledFrom;

  private long settledBelow;

  PartitionProcessor(TopicPartition key, UnconfirmedLetters unconfirmedLetters, Shared shared) {
    this.key = key;
    this.unconfirmedLetters = unconfirmedLetters;
    this.shared = shared;
  }

  UnconfirmedLetters unconfirmedLetters() {
    return unconfirmedLetters;
  }

  /** Whether it knows what the last owner committed. */
  boolean started() {
    return marker != null;
  }

  void start(@Nullable OffsetAndMetadata last) {
    committed = last == null ? -1 : last.offset();
    if (committed < settledFrom || committed >= settledBelow) {
      settledBelow = 0;
    }
    marker =
        new CrashMarker(
            committed,
            last == null ? "" : last.metadata(),
            committed == failedOffset || committed < settledBelow);
  }

  void add(List<ConsumerRecord<byte[], byte[]>> records) {
    pending.addAll(records);
  }

  /** Whether it holds records, so that no more should be fetched. */
  boolean busy() {
    return !pending.isEmpty();
  }

  /** Notes the consumer's position, which passes a transaction's markers and aborted records. */
  void fetchedUpTo(long position) {
    next = position;
  }

  /** Returns how long until a record can be handled. */
  long nanosUntilReady() {
    ConsumerRecord<byte[], byte[]> first = pending.peek();
    if (first == null || marker == null || unconfirmedLetters.full()) {
      return Long.MAX_VALUE;
    }
    if (!unconfirmedLetters.isEmpty() && marker.single(first.offset())) {
      return SOON;
    }
    return first.offset() == waitingOffset ? Math.max(0, readyAt - System.nanoTime()) : 0;
  }

  /**
   * Returns the offset at which the next owner must start, or null if it is not known. It never
   * passes a record that is unsettled.
   */
  @Nullable OffsetAndMetadata toCommit() {
    long offset = resumeAt();
    return marker == null || offset < 0
        ? null
        : new OffsetAndMetadata(offset, marker.metadata(offset));
  }

  /**
   * Notes that the broker has an offset.
   *
   * @param current whether it is what {@link #toCommit} gives now
   */
  void committed(long offset, boolean current) {
    committed = offset;
    if (current && marker != null) {
      marker.committed();
    }
  }

  /** Handles records until one must wait, or until a value of System.nanoTime. */
  void work(long until) {
    CrashMarker marker = this.marker;
    if (marker == null) {
      return;
    }
    try {
      while (nanosUntilReady() == 0 && shared.lifecycle.running()) {
        take(pending.getFirst(), marker);
        if (System.nanoTime() - until > 0) {
          break;
        }
      }
      // Remove the mark, or a crash in another partition would count against this one's next
      // record.
      if (!crashed && marker.clearNarrowMark()) {
        boolean unused = shared.commitNow.getAsBoolean();
      }
    } finally {
      shared.suspectLock.release();
    }
  }

  /**
   * Remembers which records are settled, so that they are skipped if the partition returns to this
   * worker.
   */
  void outlastedPollInterval() {
    if (started()) {
      settledFrom = committed;
      settledBelow = Math.max(settledBelow, resumeAt());
    }
  }

  /** Prepares the last commit. */
  void leave() {
    if (marker != null && !crashed) {
      marker.leave();
    }
  }

  /**
   * Drops all that will be fetched again. The attempt count stays, in case the partition returns.
   */
  void release() {
    pending.clear();
    unconfirmedLetters.clear();
    marker = null;
    next = -1;
    // The outage is no longer reported from here on. If the partition returns, its record is tried
    // at once, so that the worker does not wait in silence.
    waitingOffset = inOutage ? -1 : waitingOffset;
    shared.lifecycle.outage().handedBack(key);
  }

  private long resumeAt() {
    return !unconfirmedLetters.isEmpty()
        ? unconfirmedLetters.firstOffset()
        : busy() ? pending.getFirst().offset() : next;
  }

  private void take(ConsumerRecord<byte[], byte[]> record, CrashMarker marker) {
    long offset = record.offset();
    int attempt = offset == failedOffset ? failedAttempts + 1 : 1;
    boolean settled = offset < settledBelow;
    if (offset + 1 >= settledBelow) {
      // The range is forgotten as soon as it is passed, because a topic that is truncated or
      // recreated uses its offsets again.
      settledBelow = 0;
    }
    if (settled || shared.replays.isForOthers(record)) {
      next = pending.removeFirst().offset() + 1;
    } else if (marker.covers(offset)) {
      Verdict verdict = shared.attempts.attempt(record, key.topic(), key, attempt);
      if (verdict.outage()) {
        marker.forgetCrashes();
      }
      applyVerdict(record, attempt, verdict);
    } else if (marker.isKiller(offset)) {
      applyVerdict(
          record,
          attempt,
          shared.attempts.giveUp(record, key.topic(), attempt, AttemptRunner.MARKED_TWICE));
    } else if (!mark(offset, marker)) {
      waitingOffset = offset;
      readyAt = System.nanoTime() + LATER;
    }
  }

  private boolean mark(long offset, CrashMarker marker) {
    if (marker.suspects(offset) && !shared.suspectLock.tryAcquire()) {
      return false;
    }
    marker.begin(offset, pending.getLast().offset() + 1, System.nanoTime());
    return shared.commitNow.getAsBoolean();
  }

  private void applyVerdict(ConsumerRecord<byte[], byte[]> record, int attempt, Verdict verdict) {
    switch (shared.lifecycle.endIfRequired(verdict).action()) {
      case ACKNOWLEDGE, DISCARD -> next = pending.removeFirst().offset() + 1;
      case DEAD_LETTER -> {
        unconfirmedLetters.add(record, verdict.headers());
        next = pending.removeFirst().offset() + 1;
      }
      case RETRY -> {
        failedOffset = record.offset();
        inOutage = verdict.outage();
        failedAttempts = inOutage ? attempt - 1 : attempt;
        waitingOffset = record.offset();
        readyAt = System.nanoTime() + verdict.delay().toNanos();
      }
      case STOP -> crashed = shared.attempts.crashed();
    }
  }
}
