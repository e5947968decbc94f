package dev.mishap.worker.internal.kafka.poll;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.kafka.client.OutgoingRecord;
import dev.mishap.worker.internal.kafka.client.RecordSender;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** One partition's dead letters that the broker has yet to confirm, oldest first. */
final class UnconfirmedLetters {
  private static final int MOST_UNCONFIRMED = 500;

  private static final class Unconfirmed {
    final long offset;
    final Map<String, String> headers;
    final OutgoingRecord outgoing;
    @Nullable Future<RecordMetadata> confirmation;

    Unconfirmed(long offset, Map<String, String> headers, OutgoingRecord outgoing) {
      this.offset = offset;
      this.headers = headers;
      this.outgoing = outgoing;
    }
  }

  private final Deque<Unconfirmed> letters = new ArrayDeque<>();
  private final String destination;
  private final RecordSender sender;
  private final WorkerLifecycle lifecycle;
  private boolean stuck;
  private boolean failedPermanently;
  private long resendAt;

  UnconfirmedLetters(String destination, RecordSender sender, WorkerLifecycle lifecycle) {
    this.destination = destination;
    this.sender = sender;
    this.lifecycle = lifecycle;
  }

  boolean isEmpty() {
    return letters.isEmpty();
  }

  /** Whether a letter could not be sent. */
  boolean stuck() {
    return stuck;
  }

  boolean full() {
    return stuck || letters.size() >= MOST_UNCONFIRMED;
  }

  /** Returns the offset of the oldest letter's record. */
  long firstOffset() {
    return letters.getFirst().offset;
  }

  void add(ConsumerRecord<byte[], byte[]> record, Map<String, String> headers) {
    // The letter names no partition, as the destination may have fewer than the source.
    OutgoingRecord outgoing =
        new OutgoingRecord(
            "a dead letter",
            record,
            destination,
            null,
            DeadLetterFormat.shrinkingHeaderSets(headers));
    letters.add(new Unconfirmed(record.offset(), headers, outgoing));
    send(letters.getLast());
    confirm(0);
  }

  /** Takes note of confirmations, waiting this long for them, and sends again what failed. */
  void confirm(long nanos) {
    long deadline = System.nanoTime() + nanos;
    while (!letters.isEmpty() && !failedPermanently) {
      Unconfirmed letter = letters.getFirst();
      if (letter.confirmation == null && nanos == 0 && System.nanoTime() - resendAt >= 0) {
        send(letter);
      }
      Future<RecordMetadata> confirmation = letter.confirmation;
      if (confirmation == null || (nanos == 0 && !confirmation.isDone())) {
        return;
      }
      try {
        confirmation.get(Math.max(0, deadline - System.nanoTime()), TimeUnit.NANOSECONDS);
        DeadLetterFormat.warnIfHeadersDropped(
            destination, letter.headers, letter.outgoing.headers().size());
        letters.removeFirst();
        stuck &= !letters.isEmpty();
      } catch (ExecutionException e) {
        failed(letter, e);
      } catch (TimeoutException e) {
        return;
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
  }

  void clear() {
    letters.clear();
    stuck = false;
  }

  private void failed(Unconfirmed letter, ExecutionException failure) {
    try {
      if (letter.outgoing.shrinkAfter(failure)) {
        send(letter);
        return;
      }
      sender.forgetTopic(destination);
      Throwable cause = requireNonNullElse(failure.getCause(), failure);
      resendAt =
          System.nanoTime()
              + lifecycle
                  .reportRecoverable(DeadLetterFormat.cannotSendText(destination), cause)
                  .toNanos();
    } catch (PermanentFailure e) {
      failedPermanently = true;
      lifecycle.stop(e);
    }
    letter.confirmation = null;
    stuck = true;
  }

  private void send(Unconfirmed letter) {
    sender.prepare(destination, "delete");
    letter.confirmation = letter.outgoing.send(sender);
  }
}
