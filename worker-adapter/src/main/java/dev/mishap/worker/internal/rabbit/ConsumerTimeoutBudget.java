package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.Channel;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Limits how long a guard waits on one channel, to stay within the broker's {@code
 * consumer_timeout}. All waits on a channel are added up, because its prefetched messages stay
 * unacknowledged through each. Thread-safe.
 */
final class ConsumerTimeoutBudget {
  private static final long SHORTEST = TimeUnit.SECONDS.toNanos(1);

  /** A cancel may have other causes than the time-out, so it never lowers the limit below this. */
  private static final long SHORTEST_AFTER_CANCEL = TimeUnit.SECONDS.toNanos(20);

  private final Map<Channel, Long> waited = new WeakHashMap<>();

  /** At first, a third of the broker's default time-out. A client cannot ask for the real one. */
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
