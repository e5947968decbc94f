package dev.mishap.web.internal.dispatch;

import static jakarta.servlet.RequestDispatcher.ERROR_EXCEPTION;
import static jakarta.servlet.RequestDispatcher.ERROR_MESSAGE;
import static jakarta.servlet.RequestDispatcher.ERROR_STATUS_CODE;

import dev.mishap.Registration;
import dev.mishap.web.internal.answer.FailureRouter;
import dev.mishap.web.internal.answer.Incidents;
import dev.mishap.web.internal.answer.RequestFailure;
import dev.mishap.web.internal.answer.Responder;
import dev.mishap.web.internal.answer.SentError;
import dev.mishap.web.internal.state.DeferredClose;
import dev.mishap.web.internal.state.Progress;
import dev.mishap.web.internal.state.RequestState;
import dev.mishap.web.internal.wrapper.GuardedResponse;
import dev.mishap.web.internal.wrapper.Wrappers;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One request across all its dispatches and threads. Runs each dispatch under a guard. */
public final class Exchange {
  private final RequestState state;
  private final ServletContext context;
  private final Progress progress;
  private final Incidents incidents;
  private final Responder responder;
  private final FailureRouter failures;
  private final Wrappers wrappers;

  public Exchange(RequestState state, boolean seesAsyncDispatches) {
    this.state = state;
    this.context = state.request().getServletContext();
    this.progress = state.progress();
    this.incidents = new Incidents(state);
    this.responder = new Responder(state, incidents, this::storeInRequest);
    this.failures = new FailureRouter(state, incidents, responder, seesAsyncDispatches);
    this.wrappers = new Wrappers(state, incidents, failures, this);
  }

  /** Returns the exchange of a request that the filter has wrapped, or that has failed. */
  public static @Nullable Exchange of(ServletRequest request) {
    return request.getAttribute(Wrappers.EXCHANGE) instanceof Exchange exchange ? exchange : null;
  }

  /** Returns the exchange of a response that the filter has wrapped. */
  public static @Nullable Exchange of(ServletResponse response) {
    return (Exchange) Wrappers.exchangeOf(response);
  }

  /** Error pages get the container's own request, which knows the exchange only in this way. */
  private void storeInRequest() {
    try {
      state.request().setAttribute(Wrappers.EXCHANGE, this);
    } catch (RuntimeException recycled) {
      // No further dispatch will come.
    }
  }

  /** Whether this is a forward to another application, for which Jetty drops all wrappers. */
  public boolean isLeftBehindBy(ServletRequest in, ServletResponse out) {
    return in.getDispatcherType() == DispatcherType.FORWARD
        && of(out) == null
        && !responder.showingPage()
        && in.getServletContext() != context;
  }

  boolean isAsync() {
    return progress.async() != null && !progress.ended();
  }

  /** Notes an exception that a framework has caught. One of an error page's is not the failure. */
  public void frameworkCaught(@Nullable Throwable caught) {
    incidents.frameworkCaught(responder.showingPage() ? null : caught);
  }

  /** Reports an exception that a framework answers itself. */
  public void report(Throwable caught) {
    incidents.report(caught);
  }

  /** Answers an exception that a framework has caught. */
  public void answer(Throwable caught) {
    responder.answerForFramework(caught);
  }

  /** Notes the request as the last filter passes it to the servlet. */
  public void beforeServlet(ServletRequest in) {
    wrappers.reachedServlet(in);
    if (in instanceof HttpServletRequest http) {
      incidents.reachedServlet(http);
    }
  }

  /** Keeps the MDC and the user, before any other filter has seen the servlet's exception. */
  public void servletThrew() {
    incidents.captureContext();
  }

  /** Sends a response that the servlet has closed, before any other filter goes on. */
  public void servletReturned(ServletRequest in) throws IOException {
    DispatcherType type = in.getDispatcherType();
    if (type == DispatcherType.REQUEST || type == DispatcherType.ASYNC) {
      state.close().settleOwn();
    }
  }

  /**
   * Runs a dispatch of any type from the first filter. The chain is called from this method itself,
   * since each further frame would be in every trace, and reading frames is a failure's main cost.
   */
  public void dispatch(HttpServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    DispatcherType type = in.getDispatcherType();
    boolean inner = type == DispatcherType.FORWARD || type == DispatcherType.INCLUDE;
    if (responder.showingPage()) {
      chain.doFilter(in, out);
      return;
    }
    if (progress.guardsThread() || (inner && of(out) != null)) {
      runNested(type, in, out, chain);
      return;
    }
    if (!state.taken()) {
      progress.setDispatching(Thread.currentThread());
      try (Registration work = state.mishap().begin()) {
        try {
          if (!answersItself(in, out, chain)) {
            GuardedResponse guarded = beginServing(in, out);
            chain.doFilter(
                guarded == null ? in : guarded.request(), guarded == null ? out : guarded);
            endServing(in);
          }
        } catch (Throwable e) {
          failServing(in, e);
        }
        responder.releaseAnswer();
      } finally {
        progress.setDispatching(null);
      }
    }
    IOException abort = responder.abortToThrow();
    if (abort != null && type != DispatcherType.ERROR && type != DispatcherType.INCLUDE) {
      throw abort;
    }
  }

  /** Runs a forward or an include. Its failure is the caller's to catch, or ours further out. */
  private void runNested(
      DispatcherType type, HttpServletRequest in, HttpServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    DeferredClose close = state.close();
    boolean forward = type == DispatcherType.FORWARD;
    boolean closedBefore = close.pending();
    if (forward && out instanceof GuardedResponse) {
      // Jetty clears the buffer without a word to the wrappers.
      state.length().clear();
    }
    boolean includedBefore = progress.including();
    progress.setIncluding(includedBefore || type == DispatcherType.INCLUDE);
    try {
      chain.doFilter(in, out);
      if (!closedBefore) {
        close.settleOwn();
      }
    } finally {
      progress.setIncluding(includedBefore);
      if (type == DispatcherType.INCLUDE) {
        close.includeEnded();
      }
    }
    if (forward && !state.taken() && !in.isAsyncStarted()) {
      // A wrapper of the application's may keep the body to itself, and the real close come later.
      close.forwardEnded(out instanceof GuardedResponse);
    }
  }

  /** Answers a failure from outside the filter, or a request for debug mode's history. */
  private boolean answersItself(HttpServletRequest in, HttpServletResponse out, FilterChain chain) {
    Throwable outside =
        in.getDispatcherType() == DispatcherType.ERROR ? failureOutsideFilter(in) : null;
    if (outside != null) {
      responder.answerInErrorDispatch(outside, chain);
    }
    return outside != null || (state.mishap().debug() && responder.serveDebugPage(in, out));
  }

  /**
   * Returns null for an async dispatch, which brings back the wrappers that startAsync was given.
   */
  private @Nullable GuardedResponse beginServing(HttpServletRequest in, HttpServletResponse out)
      throws IOException, ServletException {
    state.container().checkInService(in);
    progress.setServing(true);
    if (of(out) == null) {
      return wrappers.wrap(in, out);
    }
    if (of(in) == null) {
      // MockMvc brings back only the response's, and frameworks ask through the request.
      storeInRequest();
    }
    return null;
  }

  private void endServing(HttpServletRequest in) throws IOException, ServletException {
    progress.setServing(false);
    state.close().settleOwn();
    failures.dispatchReturned(in);
  }

  private void failServing(HttpServletRequest in, Throwable thrown) {
    progress.setServing(false);
    if (thrown instanceof UnavailableException unavailable) {
      state.container().takeOutOfService(in, unavailable);
    }
    failures.threw(thrown, unheard -> {});
  }

  /** Returns null if an error dispatch is for no failure. Tomcat makes one for sendError(304). */
  private static @Nullable Throwable failureOutsideFilter(HttpServletRequest request) {
    int given = request.getAttribute(ERROR_STATUS_CODE) instanceof Integer code ? code : 500;
    int status = given >= 400 && given <= 599 ? given : 500;
    if (request.getAttribute(ERROR_EXCEPTION) instanceof Throwable thrown) {
      return status == 500
          ? thrown
          : new RequestFailure(status, "The container refused the request", thrown, null);
    }
    String message = request.getAttribute(ERROR_MESSAGE) instanceof String text ? text : null;
    return given < 400 ? null : new SentError(status, message);
  }
}
