package dev.mishap.spring.internal.kafka;

import dev.mishap.port.CauseChain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.springframework.kafka.listener.BatchListenerFailedException;

/** The records of one poll, in order, around those that failed. */
record KafkaBatch(List<ConsumerRecord<?, ?>> records, int firstFailed, int firstUntried) {
  /** Blames the record that the exception names, or else all of them. */
  static KafkaBatch of(List<ConsumerRecord<?, ?>> records, Exception thrown) {
    for (Throwable link : CauseChain.of(thrown)) {
      if (link instanceof BatchListenerFailedException blame) {
        ConsumerRecord<?, ?> named = blame.getRecord();
        for (int i = 0; i < records.size(); i++) {
          if (named == null ? i == blame.getIndex() : isSame(named, records.get(i))) {
            return new KafkaBatch(records, i, i + 1);
          }
        }
      }
    }
    return new KafkaBatch(records, 0, records.size());
  }

  List<ConsumerRecord<?, ?>> failed() {
    return records.subList(firstFailed, firstUntried);
  }

  static List<ConsumerRecord<?, ?>> listOf(ConsumerRecords<?, ?> polled) {
    List<ConsumerRecord<?, ?>> records = new ArrayList<>();
    polled.forEach(records::add);
    return records;
  }

  /** Has the consumer fetch these records again. */
  static void seek(List<? extends ConsumerRecord<?, ?>> records, Consumer<?, ?> consumer) {
    Map<TopicPartition, Long> firsts = new HashMap<>();
    records.forEach(record -> firsts.putIfAbsent(partitionOf(record), record.offset()));
    firsts.keySet().retainAll(consumer.assignment());
    firsts.forEach(consumer::seek);
  }

  static TopicPartition partitionOf(ConsumerRecord<?, ?> record) {
    return new TopicPartition(record.topic(), record.partition());
  }

  static boolean isSame(ConsumerRecord<?, ?> one, ConsumerRecord<?, ?> other) {
    return one.offset() == other.offset()
        && one.partition() == other.partition()
        && one.topic().equals(other.topic());
  }
}
