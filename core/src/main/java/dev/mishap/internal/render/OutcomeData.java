package dev.mishap.internal.render;

import dev.mishap.Action;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.incident.PublicText;
import java.time.Duration;
import java.util.List;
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
    boolean outage,
    Map<String, String> headers,
    @Nullable String contentType,
    String body,
    @Nullable String forward,
    boolean containerPage,
    boolean quit,
    Parts parts) {

  /** What a port with a wire format of its own writes its answer from. */
  public record Parts(
      String type,
      PublicText text,
      Map<String, @Nullable Object> members,
      @Nullable Failure debugFailure,
      List<Hint> debugHints) {

    static Parts titled(String title) {
      return new Parts(
          "about:blank",
          new PublicText(title, null, List.of(), List.of()),
          Map.of(),
          null,
          List.of());
    }
  }

  /** Returns an answer that no incident stands behind. */
  public static OutcomeData plain(
      String id,
      int status,
      String title,
      Action action,
      Map<String, String> headers,
      String type,
      String body) {
    return new OutcomeData(
        id,
        status,
        1,
        null,
        action,
        Duration.ZERO,
        false,
        headers,
        type,
        body,
        null,
        false,
        false,
        Parts.titled(title));
  }
}
