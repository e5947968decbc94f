package dev.mishap.web.internal.answer;

import dev.mishap.Outcome;
import dev.mishap.web.internal.state.Progress;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.FilterChain;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Sees to it that each failure of a request is logged, and that the first is answered. */
public final class Responder {
  /** A port further in sets this and the outcome, and calls sendError, to have a page shown. */
  private static final String HANDLED_FAILURE = Outcome.class.getName() + ".failure";

  private final RequestState state;
  private final Incidents incidents;
  private final EarlierFilters earlier;
  private final TransferAbort abort;
  private final Runnable onFirstFailure;
  private final AtomicReference<@Nullable Runnable> deferredAbort = new AtomicReference<>();

  private volatile @Nullable AnswerWriter writer;
  private volatile boolean blamedClient;

  public Responder(RequestState state, Incidents incidents, Runnable onFirstFailure) {
    this.state = state;
    this.incidents = incidents;
    this.earlier = new EarlierFilters(state);
    this.abort = new TransferAbort(state);
    this.onFirstFailure = onFirstFailure;
  }

  /** Answers a failure, or aborts the transfer if it is too late for that. */
  void answer(Throwable caught) {
    answer(caught, null, Runnable::run);
  }

  /**
   * Answers what a framework caught. An abort waits until the framework has finished, as a
   * container may recycle an aborted request at once.
   */
  public void answerForFramework(Throwable caught) {
    answer(caught, null, deferredAbort::set);
  }

  /** Returns such an abort, which the caller must carry out, or null. */
  @Nullable Runnable takeDeferredAbort() {
    return deferredAbort.getAndSet(null);
  }

  /** Answers a failure outside the filter, for which the container has chosen this page. */
  public void answerInErrorDispatch(Throwable failure, FilterChain page) {
    ErrorView chosen = new ErrorView(state.request().getRequestURI(), true, true, page::doFilter);
    answer(failure, chosen, Runnable::run);
  }

  /** Serves a page of debug mode's history, and returns whether the request was for one. */
  public boolean serveDebugPage(HttpServletRequest in, HttpServletResponse out) {
    boolean reads = in.getMethod().equals("GET") || in.getMethod().equals("HEAD");
    Optional<Outcome> page = reads ? incidents.debugPage(in) : Optional.empty();
    page.ifPresent(found -> new AnswerWriter(state, earlier, in, out).send(found));
    return page.isPresent();
  }

  /** Whether a dispatch on this thread is one to the application's page for the answer. */
  public boolean showingPage() {
    AnswerWriter used = writer;
    return used != null && used.showingPage();
  }

  /** Lets an earlier filter's wrapper write out the answer, if it is still holding that. */
  public void releaseAnswer() {
    AnswerWriter used = writer;
    if (used != null && used.wroteToWrappers() && earlier.divert()) {
      state.container().resume(state.response());
    }
  }

  /** Returns what a dispatch must throw to abort the transfer, or null. */
  public @Nullable IOException abortToThrow() {
    return abort.toThrow();
  }

  private void answer(Throwable caught, @Nullable ErrorView chosen, Executor aborting) {
    Throwable thrown = SentError.unlessRefused(state.container().original(caught));
    state.download().noteIfFromWriter(thrown);
    int clientsStatus = state.faults().status(thrown);
    if (clientsStatus != 0 && blamedClient) {
      // A container tells the listeners of a broken connection, and also throws.
      return;
    }
    blamedClient |= clientsStatus != 0;
    Progress progress = state.progress();
    if (progress.ended()) {
      // The request object may be serving another caller by now, so it must not be read.
      String words = "The client's connection failed";
      state
          .mishap()
          .report(
              clientsStatus == 0 ? thrown : new RequestFailure(clientsStatus, words, thrown, null));
      return;
    }
    boolean first = progress.claim();
    if (first) {
      onFirstFailure.run();
    }
    HttpServletRequest request = state.request();
    HttpServletResponse target = earlier.target();
    boolean answerable = first && state.reopen();
    Throwable failure = thrown;
    Outcome outcome;
    if (thrown instanceof SentError
        && request.getAttribute(HANDLED_FAILURE) instanceof Throwable handled
        && request.getAttribute(Outcome.class.getName()) instanceof Outcome given) {
      request.removeAttribute(HANDLED_FAILURE);
      failure = handled;
      outcome = given;
    } else {
      outcome = incidents.handle(thrown, answerable);
    }
    if (!first || progress.ended()) {
      return;
    }
    boolean whole;
    if (answerable) {
      progress.answerWith(outcome.status());
      AnswerWriter answering = new AnswerWriter(state, earlier, request, target);
      writer = answering;
      whole = answering.answer(outcome, failure, chosen);
    } else {
      whole = state.download().isWhole(request);
    }
    if (!whole) {
      aborting.execute(() -> abort.cutShort(outcome.id(), thrown));
    }
  }
}
