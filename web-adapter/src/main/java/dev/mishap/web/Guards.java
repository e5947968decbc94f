package dev.mishap.web;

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
final class Guards {
  private final Exchange exchange;
  private @Nullable GuardedResponse first;
  private @Nullable GuardedInput input;
  private @Nullable GuardedReader reader;
  private @Nullable GuardedOutput output;
  private @Nullable GuardedWriter writer;
  private @Nullable Object chosen;

  Guards(Exchange exchange) {
    this.exchange = exchange;
  }

  /** Whether there is a guard among the response's wrappers. */
  static boolean covers(ServletResponse out) {
    return out instanceof GuardedResponse
        || (out instanceof ServletResponseWrapper wrapper
            && wrapper.isWrapperFor(GuardedResponse.class));
  }

  /** Whether these are what the container itself began with, but for the guards. */
  static boolean areOriginals(ServletRequest in, ServletResponse out) {
    return in instanceof GuardedRequest request
        && out instanceof GuardedResponse response
        && !(request.getRequest() instanceof ServletRequestWrapper)
        && !(response.getResponse() instanceof ServletResponseWrapper);
  }

  GuardedResponse wrap(HttpServletRequest in, HttpServletResponse out) {
    GuardedResponse guarded = new GuardedResponse(in, out, exchange);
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
        : new GuardedRequest(http, current, exchange);
  }

  /** Returns the guard for the response of such a cycle. */
  ServletResponse original(ServletResponse out, GuardedResponse current) {
    if (covers(out) || !(out instanceof HttpServletResponse http)) {
      return out;
    }
    if (current.getResponse() == out) {
      return current;
    }
    return first != null && first.getResponse() == out ? first : wrap(current.request(), http);
  }

  ServletInputStream guard(ServletInputStream original) {
    if (input == null || !input.wraps(original)) {
      input = new GuardedInput(original, exchange);
    }
    return input;
  }

  BufferedReader guard(BufferedReader original) {
    if (reader == null || !reader.wraps(original)) {
      reader = new GuardedReader(original, exchange.upload);
    }
    return reader;
  }

  ServletOutputStream guard(ServletOutputStream original, GuardedResponse response) {
    chosen = original;
    if (output == null || !output.wraps(original)) {
      output = new GuardedOutput(original, response, exchange);
    }
    return output;
  }

  PrintWriter guard(PrintWriter original, GuardedResponse response) {
    chosen = original;
    if (writer == null || !writer.wraps(original)) {
      writer = new GuardedWriter(original, response, exchange);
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
    return new GuardedWriter(new PrintWriter(Writer.nullWriter()), response, exchange);
  }

  boolean hasOutput() {
    return output != null || writer != null;
  }

  boolean hasInput() {
    return input != null;
  }
}
