package dev.mishap.web;

import jakarta.servlet.http.HttpServletRequest;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows the reading of the request's body, to know who failed and whether any is left. */
final class Upload {
  interface Read<T extends @Nullable Object> {
    T get() throws IOException;
  }

  private final Exchange exchange;
  private long bytes;
  private boolean closed;
  private boolean sawEnd;
  private boolean parsed;

  Upload(Exchange exchange) {
    this.exchange = exchange;
  }

  <T extends @Nullable Object> T read(Read<T> read) throws IOException {
    try {
      return read.get();
    } catch (IOException | RuntimeException e) {
      if (!closedByApplication() && isClients(e)) {
        exchange.client.reading(e);
      }
      throw e;
    }
  }

  private boolean isClients(Exception thrown) {
    if (exchange.quirks.threw(thrown)) {
      return thrown instanceof IOException
          || InputFaults.statusIn(thrown) != 0
          || exchange.hungUp();
    }
    // Undertow's reader is the JDK's, and is closed under the application as the connection ends.
    return Causes.thrower(thrown).equals(BufferedReader.class.getName()) && exchange.hungUp();
  }

  /** Notes a read of this many bytes, or -1 at the end. */
  int count(int read) {
    bytes += Math.max(0, read);
    return sawEndIf(read, -1);
  }

  <T extends @Nullable Object> T sawEndIf(T result, @Nullable Object end) {
    sawEnd |= Objects.equals(result, end);
    return result;
  }

  /** Closing may read what is left. */
  void close(Closeable input) throws IOException {
    try {
      read(
          () -> {
            input.close();
            return true;
          });
    } finally {
      // Undertow's reader is built on the wrapper's stream, which it closes as it hangs up.
      closed |= !exchange.hungUp();
    }
  }

  /**
   * Containers throw IOException for reading a closed body, and closing the response may close it.
   */
  boolean closedByApplication() {
    return closed || exchange.close.pending() || exchange.close.done();
  }

  /** Notes that the container has parsed the parameters or the parts. */
  void markParsed() {
    parsed = true;
  }

  /** Whether the body is a form that can be asked for without reading any more. */
  boolean isParsedForm(HttpServletRequest request) {
    String type =
        parsed
            ? Objects.requireNonNullElse(request.getContentType(), "").toLowerCase(Locale.ROOT)
            : "";
    return type.startsWith("application/x-www-form-urlencoded")
        || type.startsWith("multipart/form-data");
  }

  /**
   * Whether an answer given now could be followed by the container hanging up unannounced, because
   * it will not wait for the rest of the body.
   */
  boolean endangersConnection(HttpServletRequest request) {
    return request.getProtocol().startsWith("HTTP/1")
        && unfinished(request)
        && (exchange.client.ofInput() != null
            || request.getHeader("Expect") != null
            || !exchange.quirks.drains(request));
  }

  /** Whether some of the body may still be on its way. */
  private boolean unfinished(HttpServletRequest request) {
    if (request.getContentLengthLong() <= 0 && request.getHeader("Transfer-Encoding") == null) {
      return false;
    }
    // A parser stops at the last byte, and Jetty counts a body as finished only after one more
    // read.
    if (sawEnd || bytes == request.getContentLengthLong()) {
      return false;
    }
    if (!exchange.guards.hasInput()) {
      // Asking for the stream would invite a client that expects 100 Continue to send the body.
      return !(isParsedForm(request) && request.getMethod().equals("POST"));
    }
    try {
      return !request.getInputStream().isFinished();
    } catch (IOException | RuntimeException e) {
      return true;
    }
  }
}
