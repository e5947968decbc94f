package dev.mishap.worker.kafka;

import dev.mishap.worker.internal.Lifecycle;
import java.net.ConnectException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Notices that no broker answers, or that a topic is missing or has no leader. The consumer itself
 * only keeps trying, and never says so.
 */
final class Reachability {
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(5);
  private static final Duration METADATA_WAIT = Duration.ofMillis(200);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Lifecycle lifecycle;
  private long heardAt = System.nanoTime();
  private long checkAt = heardAt;
  private Object responses = 0.0;
  private boolean reachable = true;
  private long lookAt = heardAt + PATIENCE;
  private String unreadable = "";

  Reachability(KafkaConsumer<byte[], byte[]> consumer, Lifecycle lifecycle) {
    this.consumer = consumer;
    this.lifecycle = lifecycle;
  }

  boolean check(boolean gotRecords) {
    long now = System.nanoTime();
    if (gotRecords || (now - checkAt >= 0 && heardOrConnected(now))) {
      heardAt = now;
      reachable = true;
    } else if (reachable && now - heardAt > PATIENCE) {
      reachable = false;
      lifecycle.trouble(
          "cannot use the broker", new ConnectException("No broker has answered for 5 seconds"));
    }
    if (reachable && now - lookAt >= 0) {
      lookAt = now + (unreadable.isEmpty() ? PATIENCE : PATIENCE / 5);
      lookAtTopics();
    }
    return reachable && unreadable.isEmpty();
  }

  /** For a topic that exists, this reads only what the consumer already knows. */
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
      lifecycle.trouble("cannot read " + found, null);
    }
    unreadable = found;
  }

  /** A paused or unassigned consumer is connected, but may hear nothing between heartbeats. */
  private boolean heardOrConnected(long now) {
    checkAt = now + PATIENCE / 5;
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
