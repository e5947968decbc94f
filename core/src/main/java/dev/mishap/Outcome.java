package dev.mishap;

import dev.mishap.internal.render.OutcomeData;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a port must do about a failure. Immutable. Each port reads the parts that apply to it. */
public final class Outcome {
  /** For when not even an id can be made. Created up front, as memory may be what ran out. */
  static final Outcome LAST_RESORT =
      new Outcome(
          OutcomeData.plain(
              "00000000-0000-7000-8000-000000000000",
              500,
              Action.STOP,
              Map.of(),
              "text/plain;charset=utf-8",
              "Internal error\n"));

  private final OutcomeData data;

  Outcome(OutcomeData data) {
    this.data = data;
  }

  /** Returns the incident id. */
  public String id() {
    return data.id();
  }

  /** Returns the HTTP status: 400 to 599, 303 for a redirect, or 200 for a debug page. */
  public int status() {
    return data.status();
  }

  /** Returns the exit code, from 1 to 255. */
  public int exitCode() {
    return data.exitCode();
  }

  /** Returns the error code, or null. */
  public @Nullable String code() {
    return data.code();
  }

  /** Returns what to do with a queue message. */
  public Action action() {
    return data.action();
  }

  /** Returns how long to wait before {@link Action#RETRY}. */
  public Duration delay() {
    return data.delay();
  }

  /** Returns the headers of the HTTP response, or those to add to the dead letter. */
  public Map<String, String> headers() {
    return data.headers();
  }

  /** Returns the body's media type, or null if there is no body. */
  public @Nullable String contentType() {
    return data.contentType();
  }

  /** Returns the text for the caller, to be sent as UTF-8 or printed. May be empty. */
  public String body() {
    return data.body();
  }

  /** Returns the application's own path that should write the page, or null. */
  public @Nullable String forward() {
    return data.forward();
  }

  /** Returns whether a handler asked for the process to end. */
  public boolean quit() {
    return data.quit();
  }

  @Override
  public String toString() {
    return "Outcome["
        + id()
        + ", status "
        + status()
        + ", exit "
        + exitCode()
        + ", "
        + action()
        + "]";
  }
}
