package dev.mishap.worker.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads a topic from its start, outside any group. A topic that does not exist is empty. */
final class TopicReader implements AutoCloseable {
  private static final Duration SILENCE = Duration.ofSeconds(15);

  interface Visitor {
    void visit(ConsumerRecord<byte[], byte[]> record) throws Exception;
  }

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final String topic;

  TopicReader(KafkaSettings settings, String topic) {
    this.consumer = new KafkaConsumer<>(settings.reader());
    this.topic = topic;
  }

  int partitionCount() {
    return consumer.partitionsFor(topic).size();
  }

  /**
   * Goes on from where the last call ended, up to the end as it is now. Or a letter that fails
   * again would come round for ever.
   */
  void readOn(Visitor visitor) throws Exception {
    if (consumer.assignment().isEmpty()) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList();
      if (partitions.isEmpty()) {
        return;
      }
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
    }
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    long heardAt = System.nanoTime();
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(200))) {
        if (record.offset()
            < ends.getOrDefault(new TopicPartition(topic, record.partition()), 0L)) {
          visitor.visit(record);
          heardAt = System.nanoTime();
        }
      }
      if (System.nanoTime() - heardAt > SILENCE.toNanos()) {
        throw new TimeoutException(topic + " gave nothing for " + SILENCE.toSeconds() + " seconds");
      }
    }
    ends.forEach(
        (partition, end) -> {
          if (consumer.position(partition) > end) {
            consumer.seek(partition, end);
          }
        });
  }

  @Override
  public void close() {
    consumer.close();
  }
}
