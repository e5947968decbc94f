package dev.mishap.worker.internal.kafka.replay;

import dev.mishap.worker.internal.kafka.client.KafkaSettings;
import dev.mishap.worker.internal.kafka.client.ReplayHeader;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Tells which records are replays for another group. */
public final class ReplayFilter implements AutoCloseable {
  private static final Duration PEEK_WAIT = Duration.ofSeconds(2);

  private final KafkaSettings settings;
  private final String group;
  private @Nullable KafkaConsumer<byte[], byte[]> singleRecordReader;

  public ReplayFilter(KafkaSettings settings) {
    this.settings = settings;
    this.group = settings.group();
  }

  /**
   * Whether to skip a record. Another group's replay is skipped only while its original still
   * exists. Once compaction has removed the original, the replay is the only copy, and this group
   * may not have seen it yet.
   */
  public boolean isForOthers(ConsumerRecord<?, ?> record) {
    ReplayHeader replay = ReplayHeader.of(record);
    return replay != null
        && !replay.group().equals(group)
        && (replay.offset() < 0
            || exists(new TopicPartition(record.topic(), record.partition()), replay.offset()));
  }

  private boolean exists(TopicPartition partition, long offset) {
    try {
      if (singleRecordReader == null) {
        singleRecordReader = new KafkaConsumer<>(settings.singleRecordReader());
      }
      singleRecordReader.assign(List.of(partition));
      singleRecordReader.seek(partition, offset);
      ConsumerRecords<byte[], byte[]> found = singleRecordReader.poll(PEEK_WAIT);
      return !found.isEmpty() && found.iterator().next().offset() == offset;
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      // In doubt the record is handled twice, which at-least-once allows.
      return false;
    }
  }

  @Override
  public void close() {
    if (singleRecordReader != null) {
      singleRecordReader.close();
      singleRecordReader = null;
    }
  }
}
