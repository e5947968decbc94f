package dev.mishap.spring.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.mishap.spring.internal.listener.ListenerIncidents;
import dev.mishap.worker.kafka.KafkaGuard;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.BatchInterceptor;
import org.springframework.kafka.listener.RecordInterceptor;
import org.springframework.kafka.listener.SeekUtils;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Sees each call of a Kafka listener.
 *
 * @param incidents takes the failures, unless the rules' error handler does
 * @param guard tells replays for other groups, and is told of successes; null in the default mode
 */
record KafkaInterceptor(
    @Nullable ListenerIncidents incidents, @Nullable KafkaGuard guard, KafkaBatchSplitter splitter)
    implements RecordInterceptor<Object, Object>, BatchInterceptor<Object, Object> {
  @Override
  public @Nullable ConsumerRecord<Object, Object> intercept(
      ConsumerRecord<Object, Object> record, Consumer<Object, Object> consumer) {
    return guard != null && guard.isForOthers(record) ? null : record;
  }

  @Override
  @SuppressWarnings("removal") // The only constructor that kafka-clients 3.9 has.
  public @Nullable ConsumerRecords<Object, Object> intercept(
      ConsumerRecords<Object, Object> records, Consumer<Object, Object> consumer) {
    KafkaGuard guard = this.guard;
    if (guard == null) {
      return records;
    }
    List<ConsumerRecord<Object, Object>> own = new ArrayList<>(records.count());
    for (ConsumerRecord<Object, Object> record : records) {
      if (!guard.isForOthers(record)) {
        own.add(record);
      }
    }
    List<ConsumerRecord<Object, Object>> kept = splitter.narrow(own, consumer);
    if (kept.size() == records.count()) {
      return records;
    }
    return kept.isEmpty()
        ? null
        : new ConsumerRecords<>(
            kept.stream()
                .collect(groupingBy(KafkaBatch::partitionOf, LinkedHashMap::new, toList())));
  }

  @Override
  public void success(ConsumerRecord<Object, Object> record, Consumer<Object, Object> consumer) {
    succeeded(Set.of(KafkaBatch.partitionOf(record)));
  }

  @Override
  public void success(ConsumerRecords<Object, Object> records, Consumer<Object, Object> consumer) {
    succeeded(records.partitions());
  }

  /** A database may yet refuse the work at its commit, and that is a failed attempt too. */
  private void succeeded(Set<TopicPartition> partitions) {
    KafkaGuard guard = this.guard;
    if (guard == null) {
      return;
    }
    if (!TransactionSynchronizationManager.isSynchronizationActive()) {
      partitions.forEach(guard::succeeded);
      return;
    }
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            partitions.forEach(guard::succeeded);
          }
        });
  }

  @Override
  public void failure(
      ConsumerRecord<Object, Object> record, Exception thrown, Consumer<Object, Object> consumer) {
    report(thrown, List.of(record));
  }

  @Override
  public void failure(
      ConsumerRecords<Object, Object> records,
      Exception thrown,
      Consumer<Object, Object> consumer) {
    report(thrown, KafkaBatch.of(KafkaBatch.listOf(records), thrown).failed());
  }

  private void report(Exception thrown, List<ConsumerRecord<?, ?>> records) {
    // A retry topic throws to say that a record is not due yet.
    if (incidents == null || records.isEmpty() || SeekUtils.isBackoffException(thrown)) {
      return;
    }
    ConsumerRecord<?, ?> first = records.get(0);
    Map<String, String> details = new LinkedHashMap<>();
    details.put("partition", Integer.toString(first.partition()));
    details.put("offset", Long.toString(first.offset()));
    if (records.size() > 1) {
      details.put("records", Integer.toString(records.size()));
    }
    Map<String, String> headers = new LinkedHashMap<>();
    for (Header header : first.headers()) {
      headers.put(header.key(), header.value() == null ? "" : new String(header.value(), UTF_8));
    }
    incidents.report(thrown, first.topic(), details, headers);
  }
}
