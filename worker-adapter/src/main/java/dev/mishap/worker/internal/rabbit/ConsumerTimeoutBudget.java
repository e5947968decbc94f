package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.Channel;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Tells when a channel's messages have waited too long for the broker's {@code consumer_timeout}.
 * It adds up all waits on a channel, as the prefetched messages sit through each. Thread-safe.
 */
final class ConsumerTimeoutBudget {
  private static final long SHORTEST = TimeUnit.SECONDS.toNanos(1);

  /** A cancel may have other causes, so it is not taken to show a time-out of under a minute. */
  private static final long SHORTEST_AFTER_CANCEL = TimeUnit.SECONDS.toNanos(20);

  private final Map<Channel, Long> waited = new WeakHashMap<>();

  /** A third of the broker's default, which a client cannot ask for. */
  private long limit = TimeUnit.MINUTES.toNanos(10);

  /** Adds to a channel's waits, and returns whether it must now give its messages back. */
  synchronized boolean isSpentAfter(Channel channel, long nanos) {
    return waited.merge(channel, nanos, Long::sum) >= limit;
  }

  /** Lowers the limit if the broker closed this channel for its time-out. */
  synchronized void learnFrom(Channel closed) {
    if (ChannelErrors.isTimeOut(closed.getCloseReason())) {
      lower(closed, SHORTEST);
    }
  }

  /** Lowers the limit, as a cancel is how RabbitMQ tells of its time-out from version 4.3. */
  synchronized void learnFromCancel(Channel channel) {
    lower(channel, SHORTEST_AFTER_CANCEL);
  }

  private void lower(Channel channel, long shortest) {
    Long nanos = waited.remove(channel);
    if (nanos != null) {
      limit = Math.min(limit, Math.max(shortest, nanos / 3));
    }
  }
}
