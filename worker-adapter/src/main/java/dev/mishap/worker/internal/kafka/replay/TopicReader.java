package dev.mishap.worker.internal.kafka.replay;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  TopicReader(Map<String, Object> config, String topic) {
    this.consumer = new KafkaConsumer<>(config);
    this.topic = topic;
  }

  int partitionCount() {
    return consumer.partitionsFor(topic).size();
  }

  /** Whether this record lies before the place that has been reached. */
  boolean hasPassed(ConsumerRecord<?, ?> record) {
    return record.offset() < consumer.position(new TopicPartition(topic, record.partition()));
  }

  /** Skips the records that another reader of this topic has passed. */
  void catchUpWith(TopicReader other) {
    for (TopicPartition partition : other.consumer.assignment()) {
      long reached = other.consumer.position(partition);
      if (partitions().contains(partition) && consumer.position(partition) < reached) {
        consumer.seek(partition, reached);
      }
    }
  }

  /**
   * Reads from where the last call ended, up to the topic's present end. Without that limit, a
   * replayed letter that fails again would be read again, for ever.
   */
  void readOn(Visitor visitor) throws Exception {
    readTo(consumer.endOffsets(partitions()), visitor);
  }

  /** As {@link #readOn}, but first waits for any open transaction that hides this record. */
  void readPast(ConsumerRecord<?, ?> record, Visitor visitor) throws Exception {
    Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions()));
    ends.merge(new TopicPartition(topic, record.partition()), record.offset() + 1, Math::max);
    readTo(ends, visitor);
  }

  private Set<TopicPartition> partitions() {
    if (consumer.assignment().isEmpty()) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList();
      if (!partitions.isEmpty()) {
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
      }
    }
    return consumer.assignment();
  }

  private void readTo(Map<TopicPartition, Long> ends, Visitor visitor) throws Exception {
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
