package dev.mishap.web.internal.wrapper;

import dev.mishap.web.internal.answer.FailureRouter;
import dev.mishap.web.internal.answer.Incidents;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedReader;
import java.io.PrintWriter;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** Wraps the container's objects. What is the same object without Mishap stays the same with it. */
public final class Wrappers {
  /**
   * The request attribute for the exchange. The request's wrapper answers for it, since setting it
   * would be heard by the application's listeners. Other artifacts know the filter by this name.
   */
  public static final String EXCHANGE = "dev.mishap.web.Exchange";

  private final RequestState state;
  private final Incidents incidents;
  private final FailureRouter failures;
  private final Object exchange;
  private @Nullable GuardedResponse first;
  private @Nullable GuardedInput input;
  private @Nullable GuardedReader reader;
  private @Nullable GuardedOutput output;
  private @Nullable GuardedWriter writer;
  private @Nullable Object chosen;
  private boolean requestWrappedLater;

  public Wrappers(
      RequestState state, Incidents incidents, FailureRouter failures, Object exchange) {
    this.state = state;
    this.incidents = incidents;
    this.failures = failures;
    this.exchange = exchange;
  }

  RequestState state() {
    return state;
  }

  Incidents incidents() {
    return incidents;
  }

  FailureRouter failures() {
    return failures;
  }

  Object exchange() {
    return exchange;
  }

  /** Returns the exchange of the guard among the response's wrappers, or null if there is none. */
  public static @Nullable Object exchangeOf(ServletResponse out) {
    if (out instanceof GuardedResponse guarded) {
      return guarded.request().getAttribute(EXCHANGE);
    }
    return out instanceof ServletResponseWrapper wrapper ? exchangeOf(wrapper.getResponse()) : null;
  }

  /** Notes the request as the last filter passes it to the servlet. */
  public void reachedServlet(ServletRequest in) {
    requestWrappedLater = !(in instanceof GuardedRequest);
  }

  /** Whether the servlet got a later filter's wrapper of the request, as it would without ours. */
  boolean requestWrappedLater() {
    return requestWrappedLater;
  }

  /** Whether these are what the container itself began with, but for the guards. */
  boolean areOriginals(ServletRequest in, ServletResponse out) {
    return in instanceof GuardedRequest request
        && out instanceof GuardedResponse response
        && !(request.getRequest() instanceof ServletRequestWrapper)
        && !(response.getResponse() instanceof ServletResponseWrapper);
  }

  public GuardedResponse wrap(HttpServletRequest in, HttpServletResponse out) {
    GuardedResponse guarded = new GuardedResponse(in, out, this);
    if (first == null) {
      first = guarded;
    }
    return guarded;
  }

  /** Returns the guard for the request of an async cycle that was started without one. */
  ServletRequest original(ServletRequest in, GuardedResponse current) {
    if (in instanceof GuardedRequest
        || (in instanceof ServletRequestWrapper wrapper
            && wrapper.isWrapperFor(GuardedRequest.class))
        || !(in instanceof HttpServletRequest http)) {
      return in;
    }
    if (current.request().getRequest() == in) {
      return current.request();
    }
    return first != null && first.request().getRequest() == in
        ? first.request()
        : new GuardedRequest(http, current, this);
  }

  /** Returns the guard for the response of such a cycle. */
  ServletResponse original(ServletResponse out, GuardedResponse current) {
    if (exchangeOf(out) != null || !(out instanceof HttpServletResponse http)) {
      return out;
    }
    if (current.getResponse() == out) {
      return current;
    }
    return first != null && first.getResponse() == out ? first : wrap(current.request(), http);
  }

  ServletInputStream guard(ServletInputStream original) {
    state.upload().markStreamOpened();
    if (input == null || !input.wraps(original)) {
      input = new GuardedInput(original, this);
    }
    return input;
  }

  BufferedReader guard(BufferedReader original) {
    if (reader == null || !reader.wraps(original)) {
      reader = new GuardedReader(original, state.upload(), state.faults());
      state.upload().markReaderOpened(reader);
    }
    return reader;
  }

  ServletOutputStream guard(ServletOutputStream original, GuardedResponse response) {
    chosen = original;
    state.download().markOpened();
    if (output == null || !output.wraps(original)) {
      output = new GuardedOutput(original, response, this);
    }
    return output;
  }

  PrintWriter guard(PrintWriter original, GuardedResponse response) {
    chosen = original;
    state.download().markOpened();
    if (writer == null || !writer.wraps(original)) {
      writer = new GuardedWriter(original, response, state);
    }
    return writer;
  }

  boolean writerChosen() {
    return chosen instanceof PrintWriter;
  }

  void forgetChoice() {
    chosen = null;
  }

  /** Returns a writer for a closed response that has none. */
  PrintWriter standInWriter(GuardedResponse response) {
    if (chosen != null) {
      throw new IllegalStateException("getOutputStream has already been called");
    }
    return new GuardedWriter(new PrintWriter(Writer.nullWriter()), response, state);
  }
}
