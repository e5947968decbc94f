package dev.mishap.worker;

import dev.mishap.Channel;
import java.util.Collection;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Describes one attempt at a message. */
record MessageChannel<M>(
    M message,
    String name,
    int attempt,
    Function<M, Map<String, String>> detailsOf,
    Function<M, Map<String, String>> headersOf)
    implements Channel {
  @Override
  public Kind kind() {
    return Kind.QUEUE;
  }

  @Override
  public Map<String, String> details() {
    return detailsOf.apply(message);
  }

  @Override
  public Collection<String> headerNames() {
    return headersOf.apply(message).keySet();
  }

  @Override
  public @Nullable String header(String name) {
    return headersOf.apply(message).get(name);
  }

  @Override
  public <T> @Nullable T unwrap(Class<T> type) {
    return type.isInstance(message) ? type.cast(message) : null;
  }
}
