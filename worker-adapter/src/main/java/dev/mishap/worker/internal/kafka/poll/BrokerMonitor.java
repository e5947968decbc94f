package dev.mishap.worker.internal.kafka.poll;

import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import java.net.ConnectException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Reports that no broker answers, or that a topic is missing or has no leader. Kafka's consumer
 * throws nothing in these cases, and just keeps trying.
 */
final class BrokerMonitor {
  private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final Duration METADATA_WAIT = Duration.ofMillis(200);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final WorkerLifecycle lifecycle;
  private long heardAt = System.nanoTime();
  private long checkAt = heardAt;
  private Object responses = 0.0;
  private boolean reachable = true;
  private long lookAt = heardAt + SILENCE_NANOS;
  private String unreadable = "";

  BrokerMonitor(KafkaConsumer<byte[], byte[]> consumer, WorkerLifecycle lifecycle) {
    this.consumer = consumer;
    this.lifecycle = lifecycle;
  }

  boolean check(boolean gotRecords) {
    long now = System.nanoTime();
    if (gotRecords || (now - checkAt >= 0 && heardOrConnected(now))) {
      heardAt = now;
      reachable = true;
    } else if (reachable && now - heardAt > SILENCE_NANOS) {
      reachable = false;
      lifecycle.reportRecoverable(
          "cannot use the broker", new ConnectException("No broker has answered for 5 seconds"));
    }
    if (reachable && now - lookAt >= 0) {
      lookAt = now + (unreadable.isEmpty() ? SILENCE_NANOS : SILENCE_NANOS / 5);
      lookAtTopics();
    }
    return reachable && unreadable.isEmpty();
  }

  /**
   * Reports a topic that cannot be read. For a topic that exists, the consumer answers from its
   * cache.
   */
  private void lookAtTopics() {
    String found = "";
    try {
      for (String topic : consumer.subscription()) {
        List<PartitionInfo> partitions = consumer.partitionsFor(topic, METADATA_WAIT);
        if (partitions.isEmpty()) {
          found = topic + ", which does not exist";
        }
        for (PartitionInfo partition : partitions) {
          if ((partition.leader() == null || partition.leader().isEmpty())
              && consumer.assignment().contains(new TopicPartition(topic, partition.partition()))) {
            found = topic + ", which has a partition without a leader";
          }
        }
      }
    } catch (TimeoutException e) {
      return;
    }
    if (!found.isEmpty() && !found.equals(unreadable)) {
      lifecycle.reportRecoverable("cannot read " + found, null);
    }
    unreadable = found;
  }

  /**
   * Whether a broker has answered since the last check. An open connection counts too, because a
   * paused or unassigned consumer may hear nothing between heartbeats.
   */
  private boolean heardOrConnected(long now) {
    checkAt = now + SILENCE_NANOS / 5;
    Object before = responses;
    responses = metric("response-total");
    return !responses.equals(before)
        || (reachable && metric("connection-count") instanceof Double count && count > 0);
  }

  private Object metric(String name) {
    return consumer.metrics().values().stream()
        .filter(
            metric ->
                metric.metricName().name().equals(name)
                    && metric.metricName().group().equals("consumer-metrics"))
        .<Object>map(org.apache.kafka.common.Metric::metricValue)
        .findFirst()
        .orElse(0.0);
  }
}
