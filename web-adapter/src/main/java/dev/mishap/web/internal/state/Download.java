package dev.mishap.web.internal.state;

import dev.mishap.port.CauseChain;
import dev.mishap.port.ClientFaults;
import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.vendor.jdk.IoFrames;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Follows the writing of the response's body, to know whether the client has left. */
public final class Download {
  private final ServletContainer container;
  private final HttpServletResponse response;
  private final DeferredClose close;
  private final BodyLength length;
  private final ClientFaults faults;
  private volatile @Nullable StackTraceElement sawWriterFail;
  private boolean opened;

  Download(
      ServletContainer container,
      HttpServletResponse response,
      DeferredClose close,
      BodyLength length,
      ClientFaults faults) {
    this.container = container;
    this.response = response;
    this.close = close;
    this.length = length;
    this.faults = faults;
  }

  /** Notes that the application has asked for the stream or the writer. */
  public void markOpened() {
    opened = true;
  }

  public boolean opened() {
    return opened;
  }

  /** Notes what the stream threw, and returns it. */
  public IOException failed(IOException thrown) {
    return misused() || !container.threw(thrown) ? thrown : faults.writing(thrown);
  }

  /** Notes which line of the application's is being told by checkError that the writer failed. */
  public void writerFailed() {
    if (!misused()) {
      sawWriterFail = IoFrames.callerOfCheckError();
    }
  }

  /**
   * A PrintWriter never throws, so the application can pass on its failure only as a new
   * IOException. This notes such an exception as the client's, if it was made right at the check.
   */
  public void noteIfFromWriter(Throwable thrown) {
    StackTraceElement check = sawWriterFail;
    if (check != null && IoFrames.isMadeAt(CauseChain.of(thrown).root(), check)) {
      faults.writing(thrown);
    }
  }

  /** Whether the client has all of the response already, so that there is nothing to cut short. */
  public boolean isWhole(HttpServletRequest request) {
    try {
      return request.getMethod().equals("HEAD")
          || response.getStatus() == 204
          || response.getStatus() == 304
          || length.reached(response)
          || (close.done() && !length.mayFallShort(response));
    } catch (RuntimeException recycled) {
      return true;
    }
  }

  /** Containers also fail a write after the end, or past Content-Length, and those are bugs. */
  private boolean misused() {
    return close.done() || length.exceeded(response);
  }
}
