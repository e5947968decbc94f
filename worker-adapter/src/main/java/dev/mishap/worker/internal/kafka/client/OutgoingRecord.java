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

/**
 * A copy of a record that is being sent to a topic. Each time that the topic finds it too large, it
 * takes a smaller form: first with stronger compression, and then with fewer of Mishap's headers.
 */
public final class OutgoingRecord {
  private static final List<Compression> FALLBACKS =
      List.of(Compression.PLAIN, Compression.GZIP, Compression.ZSTD);

  /**
   * A larger record is always compressed. A broker answers a request of over 100 MB by closing the
   * connection, and gives no reason.
   */
  private static final int LARGEST_UNCOMPRESSED = KafkaSettings.LARGEST_LETTER;

  private final String what;
  private final ConsumerRecord<byte[], byte[]> original;
  private final String topic;
  private final @Nullable Integer partition;
  private final List<Map<String, String>> headerSets;

  /**
   * The form to try: -1 at first, and then an index into the combinations of header set and
   * compression.
   */
  private int form = -1;

  /**
   * Makes a copy that has yet to be sent.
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
    return headerSets.get(Math.max(0, form) / FALLBACKS.size());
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
      // A LinkageError means that the class path lacks this codec, so the next form is tried.
      if (link instanceof RecordTooLargeException
          || link instanceof RecordBatchTooLargeException
          || link instanceof LinkageError) {
        if (form + 1 < headerSets.size() * FALLBACKS.size()) {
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
    return form < 0 ? Compression.USUAL : FALLBACKS.get(form % FALLBACKS.size());
  }

  private PermanentFailure refused(String why, String cure, Throwable cause) {
    return PermanentFailure.refused(what, topic, why, cure, cause);
  }
}
