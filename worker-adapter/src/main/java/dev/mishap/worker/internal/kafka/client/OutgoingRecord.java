package dev.mishap.worker.internal.kafka.client;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.port.CauseChain;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/** A copy of a record on its way to a topic, in ever smaller forms until the topic takes one. */
public final class OutgoingRecord {
  private static final List<Compression> TIGHTER =
      List.of(Compression.PLAIN, Compression.GZIP, Compression.ZSTD);

  /** A broker hangs up on a request of over 100 MB, and so gives no reason. */
  private static final int LARGEST_UNCOMPRESSED = KafkaSettings.LARGEST_LETTER;

  private final String what;
  private final ConsumerRecord<byte[], byte[]> original;
  private final String topic;
  private final @Nullable Integer partition;
  private final List<Map<String, String>> headerSets;

  /** Counts through each packing of each set of headers, from -1 for the usual one. */
  private int form = -1;

  /**
   * Makes a parcel that has yet to be sent.
   *
   * @param what names it in an error message
   * @param headerSets the sets of Mishap's headers that it may have, the best first
   */
  public OutgoingRecord(
      String what,
      ConsumerRecord<byte[], byte[]> original,
      String topic,
      @Nullable Integer partition,
      List<Map<String, String>> headerSets) {
    this.what = what;
    this.original = original;
    this.topic = topic;
    this.partition = partition;
    this.headerSets = headerSets;
  }

  /** Returns Mishap's headers in the present form. */
  public Map<String, String> headers() {
    return headerSets.get(Math.max(0, form) / TIGHTER.size());
  }

  public Future<RecordMetadata> send(RecordSender sender) {
    if (original.serializedValueSize() > LARGEST_UNCOMPRESSED
        && (form < 0 || compression() == Compression.PLAIN)) {
      form = Math.max(0, form) + 1;
    }
    return sender.send(
        KafkaRecords.forResending(original, topic, partition, headers()), compression());
  }

  /** Sends it, and waits until the topic has it. */
  public RecordMetadata deliver(RecordSender sender)
      throws PermanentFailure, ExecutionException, InterruptedException {
    while (true) {
      try {
        return send(sender).get();
      } catch (ExecutionException e) {
        if (!shrinkAfter(e)) {
          throw e;
        }
      }
    }
  }

  /**
   * Takes note of a failure to send it.
   *
   * @return true if a smaller form is ready, and false if time may cure the failure
   */
  public boolean shrinkAfter(ExecutionException failure) throws PermanentFailure {
    Throwable cause = requireNonNullElse(failure.getCause(), failure);
    for (Throwable link : CauseChain.of(cause)) {
      // A linkage error is a codec that the class path lacks.
      if (link instanceof RecordTooLargeException
          || link instanceof RecordBatchTooLargeException
          || link instanceof LinkageError) {
        if (form + 1 < headerSets.size() * TIGHTER.size()) {
          form++;
          return true;
        }
        throw refused(
            "it is too large, however it is compressed",
            "raise that topic's max.message.bytes",
            cause);
      } else if (link instanceof AuthorizationException) {
        throw refused("the broker denies the right", "allow this user to write to it", cause);
      } else if (link instanceof InvalidTopicException) {
        throw refused(
            "the broker does not allow that name", "name another with deadLetterTo", cause);
      } else if (link instanceof InvalidRecordException) {
        throw refused(
            "the topic rejects it, as a compacted one does a record without a key",
            "set that topic's cleanup.policy to delete, and turn off its other checks",
            cause);
      }
    }
    form = Math.max(0, form);
    return false;
  }

  private Compression compression() {
    return form < 0 ? Compression.USUAL : TIGHTER.get(form % TIGHTER.size());
  }

  private PermanentFailure refused(String why, String cure, Throwable cause) {
    return PermanentFailure.refused(what, topic, why, cure, cause);
  }
}
