package dev.mishap.web;

import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Registration;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * One request across all its dispatches and threads. Sees to it that a failure is answered once.
 */
final class Exchange {
  private static final String ATTRIBUTE = Exchange.class.getName();

  final Mishap mishap;
  final ClientFaults client = new ClientFaults();

  final Scopes scopes = new Scopes();
  volatile boolean parametersRead;

  /** As the servlet saw it, because security filters know the user only in their own wrapper. */
  volatile @Nullable String user;

  volatile @Nullable GuardedAsyncContext async;

  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private final boolean seesAsyncDispatches;
  private final CapturedMdc mdc = new CapturedMdc();
  private final AtomicBoolean claimed = new AtomicBoolean();
  private volatile @Nullable Thread dispatching;
  private volatile @Nullable Thread answering;
  private volatile @Nullable PortFailure heldBack;
  private volatile @Nullable IOException abort;
  private volatile boolean ended;

  Exchange(
      Mishap mishap,
      HttpServletRequest request,
      HttpServletResponse response,
      boolean seesAsyncDispatches) {
    this.mishap = mishap;
    this.request = request;
    this.response = response;
    this.seesAsyncDispatches = seesAsyncDispatches;
    request.setAttribute(ATTRIBUTE, this);
  }

  static @Nullable Exchange of(ServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof Exchange exchange ? exchange : null;
  }

  /** Whether the response is Mishap's now, so that what the application still writes is dropped. */
  boolean taken() {
    return claimed.get() || heldBack != null;
  }

  void dispatch(HttpServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    if (scopes.current() != null || answering == Thread.currentThread()) {
      // A forward or an include. Its failure is the caller's to catch, or else ours further out.
      chain.doFilter(in, out);
      return;
    }
    if (!claimed.get()) {
      run(in, out, chain);
    }
    IOException aborted = abort;
    // Only an exception makes a container cut a transfer short, and not add its own error page.
    if (aborted != null
        && (in.getDispatcherType() == DispatcherType.REQUEST
            || in.getDispatcherType() == DispatcherType.ASYNC)) {
      throw aborted;
    }
  }

  private void run(HttpServletRequest in, HttpServletResponse out, FilterChain chain) {
    dispatching = Thread.currentThread();
    try (Registration work = mishap.begin();
        Scopes.Scope scope = scopes.enter()) {
      Throwable failure;
      try {
        if (in.getDispatcherType() == DispatcherType.ERROR && !isBelowFailure(in)) {
          failure = failureOfContainer(in);
        } else if (mishap.debug() && servedDebugPage(in)) {
          failure = null;
        } else {
          GuardedResponse guarded = new GuardedResponse(in, out, this);
          chain.doFilter(guarded.request(), guarded);
          scope.closeOutput();
          failure = heldBack;
        }
      } catch (Throwable e) {
        failure = e;
      }
      if (failure != null) {
        failAndFinish(failure);
      }
    } finally {
      dispatching = null;
    }
  }

  private boolean servedDebugPage(HttpServletRequest in) {
    if (!in.getMethod().equals("GET") && !in.getMethod().equals("HEAD")) {
      return false;
    }
    Optional<Outcome> page = mishap.debugPage(new RequestChannel(in, this, true));
    page.ifPresent(found -> new ResponseWriter(mishap, request, response).send(found, null));
    return page.isPresent();
  }

  /** Notes what the filters further out will have forgotten when the failure reaches this one. */
  void capture(ServletRequest innermost) {
    try {
      mdc.capture();
      user = innermost instanceof HttpServletRequest http ? http.getRemoteUser() : null;
    } catch (Throwable e) {
      // The failure on its way out matters more.
    }
  }

  /**
   * Answers sendError. It is answered at once, because a forward closes the response as it ends.
   */
  void sendError(int status, @Nullable String message, DispatcherType dispatch) {
    PortFailure failure = PortFailure.sent(status, message);
    if (status == 500
        && dispatch != DispatcherType.FORWARD
        && dispatching == Thread.currentThread()
        && !request.isAsyncStarted()) {
      // Frameworks send a 500 just before they rethrow, and the exception says more.
      mdc.capture();
      heldBack = failure;
    } else {
      fail(failure);
    }
  }

  /** Answers a failure, and ends the async cycle that would otherwise wait for its time-out. */
  void failAndFinish(Throwable failure) {
    GuardedAsyncContext open = async;
    boolean seized = open != null && open.seize();
    fail(failure);
    if (open == null || !seized || ended) {
      return;
    }
    if (abort == null || !seesAsyncDispatches) {
      open.finish(false);
    } else if (dispatching != Thread.currentThread()) {
      open.finish(true);
    }
  }

  /** Notes that the container may now reuse the request and the response. */
  void end() {
    ended = true;
  }

  private void fail(Throwable thrown) {
    Throwable failure = client.explain(thrown);
    if (ended) {
      mishap.report(failure);
      return;
    }
    boolean first = claimed.compareAndSet(false, true);
    boolean answerable = first && !response.isCommitted();
    Outcome outcome =
        mdc.around(() -> mishap.handle(failure, new RequestChannel(request, this, answerable)));
    if (first && !(answerable && send(outcome, failure)) && !client.left()) {
      abort = new Aborted(outcome.id());
    }
  }

  private boolean send(Outcome outcome, Throwable failure) {
    answering = Thread.currentThread();
    try {
      return new ResponseWriter(mishap, request, response).send(outcome, failure);
    } finally {
      answering = null;
    }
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

  /** Has no trace, as the container will log it and the incident has the real one. */
  private static final class Aborted extends IOException {
    private static final long serialVersionUID = 1L;

    Aborted(String incident) {
      super("Transfer aborted; see incident " + incident);
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }
}
