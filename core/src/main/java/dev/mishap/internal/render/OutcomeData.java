package dev.mishap.internal.render;

import dev.mishap.Action;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a port must do. The public {@link Outcome} is a front for it, and says what each part means.
 */
public record OutcomeData(
    String id,
    int status,
    int exitCode,
    @Nullable String code,
    Action action,
    Duration delay,
    Map<String, String> headers,
    @Nullable String contentType,
    String body,
    @Nullable String forward,
    boolean quit) {

  /** Returns an answer that no incident stands behind. */
  public static OutcomeData plain(
      String id, int status, Action action, Map<String, String> headers, String type, String body) {
    return new OutcomeData(
        id, status, 1, null, action, Duration.ZERO, headers, type, body, null, false);
  }
}
