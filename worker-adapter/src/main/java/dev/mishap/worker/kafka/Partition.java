package dev.mishap.worker.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.worker.MessageGuard;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.DeadLetterFormat;
import dev.mishap.worker.internal.Lifecycle;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * One partition's progress. Dead letters are confirmed in the background while later records are
 * handled, and the offset to commit stays behind the first that is not.
 */
final class Partition {
  private static final int MOST_UNCONFIRMED = 500;

  private static final class Letter {
    final ConsumerRecord<byte[], byte[]> original;
    final Map<String, String> headers;
    @Nullable Future<RecordMetadata> confirmation;

    Letter(ConsumerRecord<byte[], byte[]> original, Map<String, String> headers) {
      this.original = original;
      this.headers = headers;
    }
  }

  private final Deque<ConsumerRecord<byte[], byte[]>> pending = new ArrayDeque<>();
  private final Deque<Letter> letters = new ArrayDeque<>();
  private final MessageGuard<ConsumerRecord<byte[], byte[]>> guard;
  private final Lifecycle lifecycle;
  private final Sender sender;
  private final String destination;
  private long next = -1;
  private long failedOffset = -1;
  private int failedAttempts;
  private long retryAt;
  private boolean stuck;
  private long resendAt;

  Partition(
      String topic,
      MessageGuard<ConsumerRecord<byte[], byte[]>> guard,
      Lifecycle lifecycle,
      Sender sender) {
    this.destination = DeadLetterFormat.destination(topic);
    this.guard = guard;
    this.lifecycle = lifecycle;
    this.sender = sender;
  }

  void add(List<ConsumerRecord<byte[], byte[]>> records) {
    pending.addAll(records);
  }

  /** Whether it holds records, so that no more should be fetched. */
  boolean busy() {
    return !pending.isEmpty();
  }

  /** Whether a dead letter could not be sent. */
  boolean stuck() {
    return stuck;
  }

  /** Returns how long until a record can be handled. */
  long nanosUntilReady() {
    ConsumerRecord<byte[], byte[]> first = pending.peek();
    if (first == null || stuck || letters.size() >= MOST_UNCONFIRMED) {
      return Long.MAX_VALUE;
    }
    return first.offset() == failedOffset ? Math.max(0, retryAt - System.nanoTime()) : 0;
  }

  /**
   * Returns where a successor must start, or -1. That may be a failed record, but never past one.
   */
  long resumeAt() {
    return !letters.isEmpty()
        ? letters.getFirst().original.offset()
        : busy() ? pending.getFirst().offset() : next;
  }

  /** Handles records until one must wait, or until a value of System.nanoTime. */
  void work(long until) {
    while (nanosUntilReady() == 0 && lifecycle.running()) {
      ConsumerRecord<byte[], byte[]> record = pending.getFirst();
      int attempt = record.offset() == failedOffset ? failedAttempts + 1 : 1;
      Verdict verdict = lifecycle.obey(guard.attempt(record, record.topic(), attempt));
      switch (verdict.action()) {
        case ACKNOWLEDGE, DISCARD -> next = pending.removeFirst().offset() + 1;
        case DEAD_LETTER -> {
          letters.add(new Letter(record, verdict.headers()));
          next = pending.removeFirst().offset() + 1;
          send(letters.getLast());
          confirm(0);
        }
        case RETRY -> {
          failedOffset = record.offset();
          failedAttempts = attempt;
          retryAt = System.nanoTime() + verdict.delay().toNanos();
        }
        case STOP -> {}
      }
      if (System.nanoTime() - until > 0) {
        return;
      }
    }
  }

  /** Takes note of confirmations, waiting this long for them, and sends again what failed. */
  void confirm(long nanos) {
    long deadline = System.nanoTime() + nanos;
    while (!letters.isEmpty()) {
      Letter letter = letters.getFirst();
      if (letter.confirmation == null && nanos == 0 && System.nanoTime() - resendAt >= 0) {
        send(letter);
      }
      Future<RecordMetadata> confirmation = letter.confirmation;
      if (confirmation == null || (nanos == 0 && !confirmation.isDone())) {
        return;
      }
      try {
        confirmation.get(Math.max(0, deadline - System.nanoTime()), TimeUnit.NANOSECONDS);
        letters.removeFirst();
      } catch (ExecutionException e) {
        letter.confirmation = null;
        stuck = true;
        sender.doubt(destination);
        resendAt =
            System.nanoTime()
                + lifecycle
                    .trouble(
                        "cannot send a dead letter to " + destination,
                        requireNonNullElse(e.getCause(), e))
                    .toNanos();
        return;
      } catch (TimeoutException e) {
        return;
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
    stuck = false;
  }

  /**
   * Drops all that will be fetched again. The attempt count stays, in case the partition returns.
   */
  void release() {
    pending.clear();
    letters.clear();
    next = -1;
    stuck = false;
  }

  private void send(Letter letter) {
    try {
      sender.prepare(destination, "delete");
      letter.confirmation =
          sender.send(Records.forResending(letter.original, destination, letter.headers));
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException | IllegalStateException e) {
      // The producer itself is broken. Closing it fails what it holds, which is then sent again.
      sender.close();
      letter.confirmation = CompletableFuture.failedFuture(e);
    }
  }
}
