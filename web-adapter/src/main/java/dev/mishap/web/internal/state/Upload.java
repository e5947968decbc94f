package dev.mishap.web.internal.state;

import dev.mishap.port.CauseChain;
import dev.mishap.port.ClientFaults;
import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.container.Trait;
import dev.mishap.web.internal.vendor.jdk.IoFrames;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows the reading of the request's body, to know who failed and whether any is left. */
public final class Upload {
  /** A call of the request's stream or reader. */
  public interface Read<T extends @Nullable Object> {
    T get() throws IOException;
  }

  private final ServletContainer container;
  private final HttpServletResponse response;
  private final DeferredClose close;
  private final ClientFaults faults;
  private volatile @Nullable Throwable lastFault;
  private volatile @Nullable Reader reader;
  private long bytes;
  private boolean streamOpened;
  private boolean closed;
  private boolean sawEnd;
  private boolean parsed;

  Upload(
      ServletContainer container,
      HttpServletResponse response,
      DeferredClose close,
      ClientFaults faults) {
    this.container = container;
    this.response = response;
    this.close = close;
    this.faults = faults;
  }

  /** Notes that the application has asked for the stream. */
  public void markStreamOpened() {
    streamOpened = true;
  }

  public boolean streamOpened() {
    return streamOpened;
  }

  public <T extends @Nullable Object> T read(Read<T> read) throws IOException {
    try {
      return read.get();
    } catch (IOException | RuntimeException e) {
      if (!closedByApplication() && isClients(e)) {
        connectionFailed(e);
      }
      throw e;
    }
  }

  private boolean isClients(Exception thrown) {
    if (container.threw(thrown)) {
      return thrown instanceof IOException
          || ClientFaults.declaredStatus(thrown) != 0
          || container.hasHungUp(response);
    }
    // Undertow's reader is the JDK's, and is closed under the application as the connection ends.
    return IoFrames.isOfReader(thrown) && container.hasHungUp(response);
  }

  /** Notes that the body could not be read from the client. */
  public void connectionFailed(Throwable thrown) {
    lastFault = faults.reading(thrown);
  }

  /**
   * Notes that the container could not parse the request. The Servlet API has one exception for an
   * upload that is too large and for a servlet that is not set up for uploads.
   */
  public void parsingFailed(Exception thrown) {
    Throwable root = CauseChain.of(thrown).root();
    if (thrown instanceof NullPointerException
        || closedByApplication()
        || root instanceof Error
        || IoFrames.isOfFile(root)
        || container.isBadSetUp(root)) {
      return;
    }
    if (response.getStatus() == 408) {
      // Tomcat's multipart parser reports a time-out as a body that ends too soon.
      lastFault = faults.parsing(thrown, 408);
    } else {
      lastFault =
          container.saysTooLarge(thrown) ? faults.parsing(thrown, 413) : faults.parsing(thrown);
    }
  }

  /** Returns the fault of a body for which the container means to show its own page, or null. */
  public @Nullable Throwable refusedByContainer() {
    Throwable fault = lastFault;
    return fault != null
            && response.getStatus() >= 400
            && !close.done()
            && container.withholds(response)
        ? fault
        : null;
  }

  /** Notes the reader that the application has been given. */
  public void markReaderOpened(Reader given) {
    reader = given;
  }

  /**
   * Whether a parser was reading the body from this stream or reader.
   *
   * @param wrapped the request as the servlet got it, which may have a reader of its own
   */
  public boolean isBody(Object input, HttpServletRequest wrapped) {
    try {
      return input instanceof ServletInputStream
          || input == reader
          || (streamOpened && input instanceof Reader && input == wrapped.getReader());
    } catch (IOException | IllegalStateException hasNoReader) {
      return false;
    }
  }

  /** Notes a read of this many bytes into a buffer, or -1 at the end. */
  public int count(byte[] buffer, int offset, int read) {
    // Undertow's reader is built on the wrapper's stream, so the body would be noted twice.
    if (reader == null) {
      faults.bodyRead(buffer, offset, read);
    }
    return count(read);
  }

  /** Notes a read of this many bytes, or -1 at the end. */
  public int count(int read) {
    bytes += Math.max(0, read);
    return sawEndIf(read, -1);
  }

  /** Notes the end of the body if a read gave the value that stands for it. */
  public <T extends @Nullable Object> T sawEndIf(T result, @Nullable Object end) {
    sawEnd |= Objects.equals(result, end);
    return result;
  }

  /** Closing may read what is left. */
  public void close(Closeable input) throws IOException {
    try {
      read(
          () -> {
            input.close();
            return true;
          });
    } finally {
      // Undertow's reader is built on the wrapper's stream, which it closes as it hangs up.
      closed |= !container.hasHungUp(response);
    }
  }

  /**
   * Containers throw IOException for reading a closed body, and closing the response may close it.
   */
  private boolean closedByApplication() {
    return closed || close.pending() || close.done();
  }

  /** Notes that the container has parsed the parameters or the parts. */
  public void markParsed() {
    parsed = true;
  }

  /** Whether the body is a form that can be asked for without reading any more. */
  public boolean isParsedForm(HttpServletRequest request) {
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
  public boolean endangersConnection(HttpServletRequest request) {
    return request.getProtocol().startsWith("HTTP/1")
        && unfinished(request)
        && (lastFault != null
            || request.getHeader("Expect") != null
            || request.getContentLengthLong() < 0
            || !container.has(Trait.DRAINS_BODY_OF_KNOWN_LENGTH));
  }

  /** Whether some of the body may still be on its way. */
  private boolean unfinished(HttpServletRequest request) {
    if (request.getContentLengthLong() <= 0 && request.getHeader("Transfer-Encoding") == null) {
      return false;
    }
    // A parser stops at the last byte, but Jetty sees the end only with one more read.
    if (sawEnd || bytes == request.getContentLengthLong()) {
      return false;
    }
    if (!streamOpened) {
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
