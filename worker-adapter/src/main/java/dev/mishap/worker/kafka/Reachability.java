package dev.mishap.worker.kafka;

import dev.mishap.worker.internal.Lifecycle;
import java.net.ConnectException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Notices that no broker answers. The consumer itself only keeps trying, and never says so. */
final class Reachability {
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(5);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Lifecycle lifecycle;
  private long heardAt = System.nanoTime();
  private long checkAt = heardAt;
  private Object responses = 0.0;
  private boolean reachable = true;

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
    return reachable;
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
