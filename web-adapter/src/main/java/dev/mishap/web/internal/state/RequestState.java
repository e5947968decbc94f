package dev.mishap.web.internal.state;

import dev.mishap.Mishap;
import dev.mishap.port.ClientFaults;
import dev.mishap.web.internal.container.ServletContainer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * All that is known of one request, across its dispatches and threads.
 *
 * @param request as it first reached the filter
 * @param response as it first reached the filter
 */
public record RequestState(
    Mishap mishap,
    ServletContainer container,
    HttpServletRequest request,
    HttpServletResponse response,
    Progress progress,
    ClientFaults faults,
    BodyLength length,
    DeferredClose close,
    Upload upload,
    Download download) {

  /** Returns the state of a request that has just arrived. */
  public static RequestState of(
      Mishap mishap,
      ServletContainer container,
      HttpServletRequest request,
      HttpServletResponse response) {
    Progress progress = new Progress();
    ClientFaults faults = new ClientFaults();
    BodyLength length = new BodyLength();
    DeferredClose close = new DeferredClose(container, progress, length);
    Upload upload = new Upload(container, response, close, faults);
    Download download = new Download(container, response, close, length, faults);
    return new RequestState(
        mishap, container, request, response, progress, faults, length, close, upload, download);
  }

  /** Whether the response is Mishap's now, so that what the application still writes is dropped. */
  public boolean taken() {
    return progress.taken();
  }

  /** Returns whether the response can take another answer, having readied it for one. */
  public boolean reopen() {
    try {
      if (!response.isCommitted() || container.withholds(response)) {
        container.reopen(response);
      }
      return !response.isCommitted();
    } catch (RuntimeException recycled) {
      return false;
    }
  }
}
