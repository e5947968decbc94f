package dev.mishap.worker.internal.attempt;

import dev.mishap.Channel;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Describes one attempt at a message to Mishap.
 *
 * @param lane the queue or partition that this message holds up, by which outages are timed
 */
record MessageChannel<M>(
    M message,
    String name,
    Object lane,
    int attempt,
    boolean lastDelivery,
    MessageDescriber<M> describer,
    OutageTracker outages)
    implements Channel {
  @Override
  public Kind kind() {
    return Kind.QUEUE;
  }

  @Override
  public Map<String, String> details() {
    return describer.details().apply(message);
  }

  @Override
  public Collection<String> headerNames() {
    return describer.headers().apply(message).keySet();
  }

  @Override
  public @Nullable String header(String name) {
    return describer.headers().apply(message).get(name);
  }

  @Override
  public @Nullable Duration outage() {
    return outages.lasted(lane);
  }

  @Override
  public Map<String, String> letterHeaders() {
    return DeadLetterFormat.asHeaders(describer.origin().apply(message));
  }

  @Override
  public <T> @Nullable T unwrap(Class<T> type) {
    return type.isInstance(message) ? type.cast(message) : null;
  }
}
