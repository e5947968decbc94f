package dev.mishap.web.internal.container;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What containers do differently, and what the Servlet API gives no way to do. This class follows
 * the specification. It serves for an unknown container, and for whatever the subclass for a known
 * one cannot reach.
 */
public class ServletContainer {
  public static final String STREAM_CLOSED = "The response's stream is closed";

  /** The calls that a committed response refuses, where it merely ignores the other mutators. */
  public enum Refusable {
    RESET,
    RESET_BUFFER,
    SET_BUFFER_SIZE,
    SET_TRAILERS,
    SEND
  }

  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);

  public ServletContainer(Trait... traits) {
    this.traits.addAll(List.of(traits));
  }

  /** Returns the response from under every wrapper. */
  public static ServletResponse unwrap(ServletResponse response) {
    return response instanceof ServletResponseWrapper wrapper
        ? unwrap(wrapper.getResponse())
        : response;
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Has the filter's init called before the first request comes. */
  public void initAtStartUp(ServletContext context, String filterName) {}

  /** Whether this stream or writer is the container's, and not that of an earlier filter. */
  public boolean owns(Object output) {
    return true;
  }

  /** Whether a stream's exception is the container's, and not that of an earlier filter. */
  public boolean threw(Throwable thrown) {
    return true;
  }

  /** Returns the Allow header that would have been set for a request that is not wrapped. */
  public String allow(String methods, ServletRequest unwrapped) {
    return methods;
  }

  /** Runs a job on one of the container's threads, even if the cycle has ended by then. */
  public void execute(AsyncContext cycle, Runnable job) {
    cycle.start(job);
  }

  // How a closed response behaves, which the wrappers imitate while the close is put off.

  /** Whether a closed response throws for this call. */
  public boolean refuses(
      Refusable call, HttpServletResponse response, boolean included, boolean emptyBody) {
    return true;
  }

  /** Returns what a closed stream throws for a write. */
  public IOException streamClosed() {
    return new IOException(STREAM_CLOSED);
  }

  /** Throws if a closed stream that has refused a write goes on to refuse a flush. */
  public void flushAfterRefusedWrite() throws IOException {}

  /** Whether the container asks for this attribute because a forward is about to clear the body. */
  public boolean beginsForward(String attribute) {
    return false;
  }

  /**
   * If the container is asking for the writer only to end a forward, ends it as the container would
   * end that of a response that is not wrapped, and returns true.
   */
  public boolean endsForward(HttpServletResponse response) throws IOException {
    return false;
  }

  // The request's body.

  /** Whether a failure to parse says, in words alone, that the input is over a limit. */
  public boolean saysTooLarge(Throwable thrown) {
    return false;
  }

  /** Whether a failure to parse comes from the servlet's set-up for uploads, or the lack of one. */
  public boolean isBadSetUp(Throwable rootCause) {
    return false;
  }

  /** Whether a read failed only because the container has closed the connection under it. */
  public boolean hasHungUp(HttpServletResponse response) {
    return false;
  }

  /** Discards what has come of the request's body, and returns whether that was all of it. */
  public boolean discardBody(HttpServletResponse response) {
    return false;
  }

  // Answering and aborting.

  /** Whether the response counts as committed, and yet nothing has been sent. */
  public boolean withholds(HttpServletResponse response) {
    return false;
  }

  /** Readies a response of which nothing has been sent for another answer. */
  public void reopen(HttpServletResponse response) {}

  /** Lets an earlier filter write an answer that it holds, though a forward has ended since. */
  public void resume(HttpServletResponse response) {}

  /** Returns what the application threw, without what the container's dispatcher put around it. */
  public Throwable original(Throwable thrown) {
    return thrown;
  }

  /**
   * Cuts the transfer short, and returns whether it could.
   *
   * @param blocking whether the request is not async, and its servlet has returned
   */
  public boolean abort(
      HttpServletRequest request, HttpServletResponse response, boolean blocking, String reason) {
    return false;
  }

  /** Returns the reason for an abort as an exception that the container does not log, if any. */
  public IOException unlogged(IOException reason) {
    return reason;
  }

  // Servlets that are out of service.

  /** Returns what the servlet threw, if the container caught it before any filter could. */
  public @Nullable UnavailableException unavailable(
      HttpServletRequest request, HttpServletResponse response) {
    return null;
  }

  /** Does what the container would have done for such an exception, had it been let through. */
  public void takeOutOfService(HttpServletRequest request, UnavailableException thrown) {}

  /** Throws if the request's servlet has been taken out of service in that way. */
  public void checkInService(HttpServletRequest request) throws UnavailableException {}

  // Error pages.

  /**
   * Returns the declared locations by status, by exception class, and by "" for the default page.
   * Returns null if they cannot be seen.
   */
  public @Nullable Map<String, String> errorPages(ServletContext context) {
    return null;
  }

  /** Returns the attribute of the Servlet API that the container knows by this name. */
  public String standardName(String attribute) {
    return attribute;
  }

  /** Makes a dispatch of type ERROR. */
  public void dispatchError(String location, HttpServletRequest in, HttpServletResponse out)
      throws IOException, ServletException {
    dispatcher(location, in).forward(in, out);
  }

  /** Throws if there is none for this path. */
  public static RequestDispatcher dispatcher(String path, HttpServletRequest request) {
    return requireNonNull(request.getRequestDispatcher(path), "Nothing is mapped to this path");
  }
}
