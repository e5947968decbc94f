package dev.mishap.web;

import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Registration;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One request across all its dispatches and threads. Runs each dispatch under a guard. */
final class Exchange {
  static final String ATTRIBUTE = Exchange.class.getName();

  final Mishap mishap;
  final Quirks quirks;
  final Failures failures;
  final ClientFaults client = new ClientFaults();
  final Upload upload = new Upload(this);
  final Guards guards = new Guards(this);
  final BodyLength length = new BodyLength();
  final DeferredClose close = new DeferredClose(this);
  final EarlierFilters earlier;
  volatile @Nullable GuardedAsyncContext async;

  /** Whether the servlet got a later filter's wrapper of the request. */
  boolean requestWrappedLater;

  private final ServletContext context;
  private final HttpServletResponse response;
  private volatile @Nullable Thread dispatching;
  private boolean serving;
  private boolean including;
  private boolean forwardEnding;

  Exchange(
      Mishap mishap,
      Quirks quirks,
      HttpServletRequest request,
      HttpServletResponse response,
      boolean seesAsyncDispatches) {
    this.mishap = mishap;
    this.quirks = quirks;
    this.context = request.getServletContext();
    this.response = response;
    this.earlier = new EarlierFilters(response);
    this.failures = new Failures(this, request, response, seesAsyncDispatches);
    request.setAttribute(ATTRIBUTE, this);
  }

  static @Nullable Exchange of(ServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof Exchange exchange ? exchange : null;
  }

  /** Whether this is a forward to another application, for which Jetty drops all wrappers. */
  boolean leftBehindBy(HttpServletRequest in, HttpServletResponse out) {
    return in.getDispatcherType() == DispatcherType.FORWARD
        && !Guards.covers(out)
        && !failures.showingPage()
        && in.getServletContext() != context;
  }

  /** Whether the response is Mishap's now, so that what the application still writes is dropped. */
  boolean taken() {
    return failures.taken();
  }

  /** Returns the thread on which the container is running a dispatch. */
  @Nullable Thread dispatching() {
    return dispatching;
  }

  /** Whether the application has finished with the request, and so will read no more of it. */
  boolean applicationReturned() {
    return dispatching == Thread.currentThread() && !serving && async == null;
  }

  boolean including() {
    return including;
  }

  /** Whether a failure on this thread would reach Mishap. */
  boolean guardsThread() {
    GuardedAsyncContext cycle = async;
    return dispatching == Thread.currentThread() || (cycle != null && cycle.inTask());
  }

  /** Whether this thread is telling the application's listeners of a failure. */
  boolean inOffer() {
    GuardedAsyncContext cycle = async;
    return cycle != null && cycle.inOffer();
  }

  void dispatch(HttpServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    DispatcherType type = in.getDispatcherType();
    if (failures.showingPage()) {
      chain.doFilter(in, out);
    } else if (guardsThread()
        || ((type == DispatcherType.FORWARD || type == DispatcherType.INCLUDE)
            && Guards.covers(out))) {
      nest(type, in, out, chain);
    } else {
      if (!taken()) {
        run(type, in, out, chain);
      }
      if (type != DispatcherType.ERROR && type != DispatcherType.INCLUDE) {
        failures.throwIfAborting();
      }
    }
  }

  /** Runs a forward or an include. Its failure is the caller's to catch, or ours further out. */
  private void nest(
      DispatcherType type, HttpServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    boolean forward = type == DispatcherType.FORWARD;
    boolean closedBefore = close.pending();
    if (forward && out instanceof GuardedResponse) {
      // Jetty clears the buffer without a word to the wrappers.
      length.clear();
    }
    boolean includedBefore = including;
    including |= type == DispatcherType.INCLUDE;
    try {
      chain.doFilter(in, out);
      if (!closedBefore) {
        close.settleOwn();
      }
    } finally {
      including = includedBefore;
      if (type == DispatcherType.INCLUDE) {
        close.includeEnded();
      }
    }
    if (forward && !taken() && !in.isAsyncStarted()) {
      close.forwardEnded();
      // A wrapper of the application's may keep the body to itself, and the real close come later.
      if (out instanceof GuardedResponse) {
        forwardEnding = true;
        close.stopDeferring();
      }
    }
  }

  private void run(
      DispatcherType type, HttpServletRequest in, HttpServletResponse out, FilterChain chain) {
    dispatching = Thread.currentThread();
    try (Registration work = mishap.begin()) {
      try {
        if (type == DispatcherType.ERROR && !isBelowFailure(in)) {
          failures.answerInErrorDispatch(failureOfContainer(in), chain);
        } else if (!mishap.debug() || !servedDebugPage(in, out)) {
          serve(in, out, chain);
        }
      } catch (Throwable e) {
        if (e instanceof UnavailableException unavailable) {
          quirks.takeOutOfService(in, unavailable);
        }
        failures.offerOrAnswer(e, unheard -> {});
      }
      if (failures.answeredThroughWrappers() && earlier.divert()) {
        quirks.resume(response);
      }
    } finally {
      dispatching = null;
    }
  }

  private void serve(HttpServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    quirks.checkInService(in);
    serving = true;
    try {
      if (Guards.covers(out)) {
        // An async dispatch brings back the wrappers that startAsync was given.
        chain.doFilter(in, out);
      } else {
        GuardedResponse guarded = guards.wrap(in, out);
        chain.doFilter(guarded.request(), guarded);
      }
    } finally {
      serving = false;
    }
    close.settleOwn();
    failures.answerUnthrown(in);
  }

  /** Whether this call for the writer is the container's, which has now ended a forward. */
  boolean endsForward(GuardedResponse guarded) throws IOException {
    if (!forwardEnding) {
      return false;
    }
    forwardEnding = false;
    try {
      if (close.pending() || !quirks.endsForward(guarded.inner())) {
        return false;
      }
    } catch (IOException e) {
      throw writeFailed(e);
    }
    close.markDone();
    return true;
  }

  /** Returns whether the response can take another answer, having readied it for one. */
  boolean reopen() {
    try {
      if (!response.isCommitted() || quirks.withholds(response)) {
        quirks.reopen(response);
      }
      return !response.isCommitted();
    } catch (RuntimeException recycled) {
      return false;
    }
  }

  boolean hungUp() {
    return quirks.hasHungUp(response);
  }

  /** Containers also throw IOException for a write after the end, or past Content-Length. */
  IOException writeFailed(IOException thrown) {
    return close.done() || length.exceeded(response) || !quirks.threw(thrown)
        ? thrown
        : client.writing(thrown);
  }

  private boolean servedDebugPage(HttpServletRequest in, HttpServletResponse out) {
    if (!in.getMethod().equals("GET") && !in.getMethod().equals("HEAD")) {
      return false;
    }
    Optional<Outcome> page = mishap.debugPage(new RequestChannel(in, this, true, null, null));
    page.ifPresent(found -> new ResponseWriter(this, in, out).send(found));
    return page.isPresent();
  }

  /** Tomcat makes an error dispatch even for sendError(304). */
  private static boolean isBelowFailure(HttpServletRequest request) {
    return request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer status
        && status < 400
        && request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) == null;
  }

  private static Throwable failureOfContainer(HttpServletRequest request) {
    int status =
        request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer given
                && given >= 400
                && given <= 599
            ? given
            : 500;
    Throwable thrown =
        request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable given
            ? given
            : null;
    if (thrown != null) {
      return status == 500
          ? thrown
          : new PortFailure(status, "The container refused the request", thrown, null);
    }
    return PortFailure.sent(
        status,
        request.getAttribute(RequestDispatcher.ERROR_MESSAGE) instanceof String message
            ? message
            : null);
  }
}
