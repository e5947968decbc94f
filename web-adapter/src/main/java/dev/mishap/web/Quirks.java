package dev.mishap.web;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What containers do differently, and what the Servlet API gives no way to do. This class follows
 * the specification. A subclass that cannot reach its container's internals falls back to it.
 */
class Quirks {
  static final String STREAM_CLOSED = "The response's stream is closed";
  private static final String GUARDS = Quirks.class.getPackageName() + ".Guarded";

  /** The calls that a committed response refuses, where it merely ignores the other mutators. */
  enum Refusable {
    RESET,
    RESET_BUFFER,
    SET_BUFFER_SIZE,
    SET_TRAILERS,
    SEND
  }

  private final String[] packages;

  /** Takes the prefixes of the container's classes. */
  Quirks(String... packages) {
    this.packages = packages;
  }

  static Quirks of(@Nullable ServletContext context) {
    String name = context == null ? "" : context.getClass().getName();
    if (name.startsWith(TomcatQuirks.PACKAGE)) {
      return new TomcatQuirks();
    }
    if (name.startsWith(JettyQuirks.PACKAGE)) {
      return new JettyQuirks();
    }
    return name.startsWith(UndertowQuirks.PACKAGE) ? new UndertowQuirks() : new Quirks("");
  }

  /** Has the filter's init called before the first request comes. */
  void initAtStartUp(ServletContext context, String filterName) {}

  /** Whether this stream or writer is the container's, and not that of an earlier filter. */
  final boolean owns(Object output) {
    return isOwn(output.getClass().getName());
  }

  /** Whether a stream's exception is the container's, and not that of an earlier filter. */
  final boolean threw(Throwable thrown) {
    return Causes.of(thrown).stream()
        .anyMatch(
            link ->
                owns(link)
                    || Stream.of(link.getStackTrace())
                        .map(StackTraceElement::getClassName)
                        .takeWhile(name -> !name.startsWith(GUARDS))
                        .anyMatch(this::isOwn));
  }

  /** Whether it was this class that called the wrapper. */
  static boolean isCalledBy(String className) {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(StackWalker.StackFrame::getClassName)
                    .dropWhile(name -> !name.startsWith(GUARDS))
                    .filter(name -> !name.startsWith(GUARDS))
                    .findFirst()
                    .filter(className::equals)
                    .isPresent());
  }

  private boolean isOwn(String className) {
    for (String prefix : packages) {
      if (className.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the Allow header that would have been set for a request that is not wrapped. */
  String allow(String methods, ServletRequest unwrapped) {
    return methods;
  }

  // How a closed response behaves, for the time that the close is put off.

  /** Whether an included servlet's close is ignored. */
  boolean ignoresCloseInInclude() {
    return false;
  }

  /** Does whatever else closing does, beside ending the body. */
  void closing(HttpServletResponse response) {}

  /** Whether a closed response throws for this call. */
  boolean refuses(Refusable call, GuardedResponse response, BodyLength length) {
    return true;
  }

  /** Whether a closed stream takes a write in silence. */
  boolean dropsWriteAfterClose(ServletContext context) {
    return false;
  }

  /** Returns what a closed stream throws for a write. */
  IOException streamClosed(Object stream) {
    return new IOException(STREAM_CLOSED);
  }

  /** Throws if a closed stream that has refused a write goes on to refuse a flush. */
  void flushAfterRefusedWrite(HttpServletResponse response) throws IOException {}

  /**
   * Whether the stream replaces the API's own methods for text, which it then encodes with the
   * response's charset, and for buffers.
   */
  boolean hasOwnStreamMethods() {
    return false;
  }

  /** Whether closing fails if the body is shorter than its declared length. */
  boolean refusesShortBody() {
    return false;
  }

  /** Whether a closed writer turns checkError true for a write, or else for a flush. */
  boolean closedWriterFails(boolean write) {
    return write;
  }

  /** Whether an include ends by reopening the writer, though not the stream under it. */
  boolean includeReopensWriter() {
    return false;
  }

  /** Whether the container asks for this attribute because a forward is about to clear the body. */
  boolean beginsForward(String attribute) {
    return false;
  }

  /**
   * If the container is asking for the writer only to end a forward, ends it as the container would
   * end that of a response that is not wrapped, and returns true.
   */
  boolean endsForward(HttpServletResponse response) throws IOException {
    return false;
  }

  /** Runs a job on one of the container's threads, even if the cycle has ended by then. */
  void execute(AsyncContext cycle, Runnable job) {
    cycle.start(job);
  }

  // Failures.

  /**
   * Whether the status is 500 by the time that async listeners could answer a failure.
   *
   * @param open whether the cycle has yet to be completed or dispatched
   */
  boolean failsBeforeListeners(boolean open) {
    return false;
  }

  /** Whether the response counts as committed, and yet nothing has been sent. */
  boolean withholds(HttpServletResponse response) {
    return false;
  }

  /**
   * Whether the container will read the rest of the request's body by itself, or else say that it
   * closes the connection.
   */
  boolean drains(HttpServletRequest request) {
    return false;
  }

  /** Discards what has come of the request's body, and returns whether that was all of it. */
  boolean discardBody(HttpServletResponse response) {
    return false;
  }

  /** Readies a response of which nothing has been sent for another answer. */
  void reopen(HttpServletResponse response) {}

  /** Lets an earlier filter write an answer that it holds, though a forward has ended since. */
  void resume(HttpServletResponse response) {}

  /** Returns what the application threw, without what the container's dispatcher put around it. */
  Throwable unwrap(Throwable thrown) {
    return thrown;
  }

  /** Whether the connection is known to be closed, where that makes a read fail in any way. */
  boolean hasHungUp(HttpServletResponse response) {
    return false;
  }

  /** Cuts the transfer short, and returns whether it could. */
  boolean abort(HttpServletResponse response, IOException reason) {
    return false;
  }

  /** Does that for a request that is not async, once its servlet has returned. */
  boolean abortBlocking(
      HttpServletRequest request, HttpServletResponse response, IOException reason) {
    return abort(response, reason);
  }

  /** Returns the reason as an exception that the container does not log, if it has one. */
  IOException unlogged(HttpServletResponse response, IOException reason) {
    return reason;
  }

  /** Whether the async listeners of a transfer that is cut short never hear of its end. */
  boolean abortSkipsListeners() {
    return false;
  }

  /** Returns what the servlet threw, if the container caught it before any filter could. */
  @Nullable UnavailableException unavailable(
      HttpServletRequest request, HttpServletResponse response) {
    return null;
  }

  /** Does what the container would have done for such an exception, had it been let through. */
  void takeOutOfService(HttpServletRequest request, UnavailableException thrown) {}

  /** Throws if the request's servlet has been taken out of service in that way. */
  void checkInService(HttpServletRequest request) throws UnavailableException {}

  /** Whether the container answers for such a servlet by setting a status, without sendError. */
  boolean answersUnavailableSilently() {
    return false;
  }

  // Error pages.

  /**
   * Returns the declared locations by status, by exception class, and by "" for the default page.
   *
   * @throws ReflectiveOperationException if they cannot be seen
   */
  Map<String, String> errorPages(ServletContext context) throws ReflectiveOperationException {
    throw new ReflectiveOperationException("Unknown container");
  }

  /** Whether a page is also chosen by the causes of exceptions other than ServletException. */
  boolean matchesEveryCause() {
    return false;
  }

  /** Returns the attribute of the Servlet API that the container knows by this name. */
  String standardName(String attribute) {
    return attribute;
  }

  /** Returns what an error page is told of a status that was sent without a message. */
  String defaultMessage(String title) {
    return title;
  }

  /** Makes a dispatch of type ERROR. */
  void dispatchError(String location, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    ErrorView.forward(location, request, response);
  }

  /**
   * Whether a page for a status is given the exception's cause and message, as one for a type is.
   */
  boolean describesFailureToEveryPage() {
    return true;
  }
}
