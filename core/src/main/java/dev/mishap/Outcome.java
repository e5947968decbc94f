package dev.mishap;

import dev.mishap.exception.FieldError;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.http.AbandonedResponse;
import dev.mishap.internal.render.OutcomeData;
import java.time.Duration;
import java.util.List;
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
              "Internal Server Error",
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

  /** Returns the URI of the problem's type. It is {@code about:blank} unless a rule set one. */
  public String type() {
    return data.parts().type();
  }

  /**
   * Returns the public title, in the caller's language. By default it is the status's phrase. A
   * redirect keeps the title of the failure behind it.
   */
  public String title() {
    return data.parts().text().title();
  }

  /**
   * Returns the public message, masked and in the caller's language, or null if there is none. It
   * is never the exception's own message unless a rule or the exception made that public.
   */
  public @Nullable String publicMessage() {
    return data.parts().text().message();
  }

  /**
   * Returns the public list of wrong fields: the first 200. If there are more, a last entry with an
   * empty field counts them.
   */
  public List<FieldError> fieldErrors() {
    return data.parts().text().fieldErrors();
  }

  /**
   * Returns the members that handlers and the exception added, as strings, numbers, booleans, null,
   * lists and maps.
   */
  public Map<String, @Nullable Object> members() {
    return data.parts().members();
  }

  /** Returns the masked exception with its trace in debug mode, and null outside it. */
  public @Nullable Failure debugFailure() {
    return data.parts().debugFailure();
  }

  /** Returns the advice for the developer in debug mode, and an empty list outside it. */
  public List<Hint> debugHints() {
    return data.parts().debugHints();
  }

  /** Returns what to do with a queue message. */
  public Action action() {
    return data.action();
  }

  /** Returns how long to wait before {@link Action#RETRY}. */
  public Duration delay() {
    return data.delay();
  }

  /** Returns whether the {@link Action#RETRY} is for an outage, and so uses up no attempt. */
  public boolean outage() {
    return data.outage();
  }

  /** Returns the headers of the HTTP response, or those to add to the dead letter. */
  public Map<String, String> headers() {
    return data.headers();
  }

  /**
   * Returns whether a header that the application set before it failed still holds for this answer.
   * One that describes the abandoned body, such as {@code ETag}, does not.
   *
   * @param name in any case
   */
  public boolean keepsHeader(String name) {
    return AbandonedResponse.keeps(name, status());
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

  /**
   * Returns whether a servlet port should let the container's own error page answer, as {@code
   * mishap.pages.container} asks. False by default. The body is then the fall-back.
   */
  public boolean containerPage() {
    return data.containerPage();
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
