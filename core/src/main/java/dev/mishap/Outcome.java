package dev.mishap;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a port must do about a failure. Immutable. Each port reads the parts that apply to it. */
public final class Outcome {
  /** For when not even an id can be made. Created up front, as memory may be what ran out. */
  static final Outcome LAST_RESORT =
      new Outcome(
          "00000000-0000-7000-8000-000000000000",
          500,
          1,
          null,
          Action.STOP,
          Duration.ZERO,
          Map.of(),
          "text/plain;charset=utf-8",
          "Internal error\n",
          null,
          false);

  private final String id;
  private final int status;
  private final int exitCode;
  private final @Nullable String code;
  private final Action action;
  private final Duration delay;
  private final Map<String, String> headers;
  private final @Nullable String contentType;
  private final String body;
  private final @Nullable String forward;
  private final boolean quit;

  Outcome(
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
    this.id = id;
    this.status = status;
    this.exitCode = exitCode;
    this.code = code;
    this.action = action;
    this.delay = delay;
    this.headers = headers;
    this.contentType = contentType;
    this.body = body;
    this.forward = forward;
    this.quit = quit;
  }

  /** Returns the incident id. */
  public String id() {
    return id;
  }

  /** Returns the HTTP status: 400 to 599, 303 for a redirect, or 200 for a debug page. */
  public int status() {
    return status;
  }

  /** Returns the exit code, from 1 to 255. */
  public int exitCode() {
    return exitCode;
  }

  /** Returns the error code, or null. */
  public @Nullable String code() {
    return code;
  }

  /** Returns what to do with a queue message. */
  public Action action() {
    return action;
  }

  /** Returns how long to wait before {@link Action#RETRY}. */
  public Duration delay() {
    return delay;
  }

  /** Returns the headers of the HTTP response, or those to add to the dead letter. */
  public Map<String, String> headers() {
    return headers;
  }

  /** Returns the body's media type, or null if there is no body. */
  public @Nullable String contentType() {
    return contentType;
  }

  /** Returns the text for the caller, to be sent as UTF-8 or printed. May be empty. */
  public String body() {
    return body;
  }

  /** Returns the application's own path that should write the page, or null. */
  public @Nullable String forward() {
    return forward;
  }

  /** Returns whether a handler asked for the process to end. */
  public boolean quit() {
    return quit;
  }

  @Override
  public String toString() {
    return "Outcome[" + id + ", status " + status + ", exit " + exitCode + ", " + action + "]";
  }
}
