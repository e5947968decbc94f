package dev.mishap.worker.internal.kafka.client;

import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.log.WorkerLog;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Writes the dead letters of records that a framework has deserialized. It reads each record again
 * from its topic, so that the letter has the original bytes. Connects on first use. Thread-safe.
 */
public final class LetterCopier implements AutoCloseable {
  private static final long READ_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final Duration POLL = Duration.ofMillis(100);

  private final KafkaSettings settings;
  private final RecordSender sender;
  private @Nullable KafkaConsumer<byte[], byte[]> reader;

  public LetterCopier(KafkaSettings settings) {
    this.settings = settings;
    this.sender = new RecordSender(settings);
  }

  /** Returns once the broker has confirmed the letter, or no longer has the record. */
  public synchronized void copy(
      TopicPartition partition, long offset, String destination, Map<String, String> failure)
      throws PermanentFailure, ExecutionException, InterruptedException {
    ConsumerRecord<byte[], byte[]> raw = read(partition, offset);
    if (raw == null) {
      WorkerLog.warn(
          "Offset %d of %s gets no dead letter, as retention or compaction has removed it"
              .formatted(offset, partition));
      return;
    }
    Map<String, String> headers = new LinkedHashMap<>(failure);
    headers.putAll(DeadLetterFormat.asHeaders(KafkaRecords.origin(raw, settings.group())));
    OutgoingRecord outgoing =
        new OutgoingRecord(
            "a dead letter", raw, destination, null, DeadLetterFormat.shrinkingHeaderSets(headers));
    sender.prepare(destination, "delete");
    try {
      outgoing.deliver(sender);
    } catch (ExecutionException e) {
      sender.forgetTopic(destination);
      throw e;
    }
    DeadLetterFormat.warnIfHeadersDropped(destination, headers, outgoing.headers().size());
  }

  private @Nullable ConsumerRecord<byte[], byte[]> read(TopicPartition partition, long offset) {
    if (reader == null) {
      Map<String, Object> config = settings.singleRecordReader();
      config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
      reader = new KafkaConsumer<>(config);
    }
    reader.assign(List.of(partition));
    reader.seek(partition, offset);
    long deadline = System.nanoTime() + READ_NANOS;
    try {
      while (System.nanoTime() - deadline < 0) {
        List<ConsumerRecord<byte[], byte[]>> found = reader.poll(POLL).records(partition);
        if (!found.isEmpty() && found.get(0).offset() == offset) {
          return found.get(0);
        } else if (reader.position(partition) > offset) {
          return null;
        }
      }
    } catch (OffsetOutOfRangeException e) {
      if (reader.beginningOffsets(List.of(partition)).getOrDefault(partition, 0L) > offset) {
        return null;
      }
      throw e;
    }
    throw new TimeoutException("Could not read offset " + offset + " of " + partition + " again");
  }

  @Override
  public synchronized void close() {
    sender.close();
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
