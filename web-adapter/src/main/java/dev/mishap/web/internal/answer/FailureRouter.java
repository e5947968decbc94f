package dev.mishap.web.internal.answer;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.web.internal.container.Trait;
import dev.mishap.web.internal.state.AsyncCycle;
import dev.mishap.web.internal.state.Progress;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a failure goes to the {@link Responder}: at once, when the dispatch ends, or after
 * the async listeners have had their turn. It then ends any async cycle that the failure has left.
 */
public final class FailureRouter {
  private final RequestState state;
  private final Incidents incidents;
  private final Responder responder;
  private final boolean seesAsyncDispatches;
  private volatile @Nullable SentError heldBack;

  public FailureRouter(
      RequestState state, Incidents incidents, Responder responder, boolean seesAsyncDispatches) {
    this.state = state;
    this.incidents = incidents;
    this.responder = responder;
    this.seesAsyncDispatches = seesAsyncDispatches;
  }

  /**
   * Answers sendError, at once unless there is a reason to wait for the dispatch to end. Frameworks
   * send a 500 just before they rethrow, and the exception says more. An unread body can be
   * discarded only then. A forward cannot wait, because it closes the response as it ends.
   */
  public void sendError(SentError sent, HttpServletRequest current) {
    sent.setCaught(incidents.takeCaught());
    Throwable unavailable = unavailable(sent.status(), current);
    if (unavailable == null
        && (sent.status() == 500 || state.upload().endangersConnection(state.request()))
        && current.getDispatcherType() != DispatcherType.FORWARD
        && state.progress().inDispatch()
        && !state.request().isAsyncStarted()) {
      incidents.captureContext();
      heldBack = sent;
      state.progress().answerWith(sent.status());
    } else {
      responder.answer(requireNonNullElse(unavailable, sent));
    }
  }

  /** Answers a failure that a dispatch has left behind without throwing it. */
  public void dispatchReturned(HttpServletRequest current) {
    Progress progress = state.progress();
    AsyncCycle cycle = progress.async();
    if (cycle == null || !cycle.open()) {
      abortIfDeferred();
    }
    Throwable failure = heldBack;
    if (failure == null && !progress.claimed() && !progress.ended()) {
      failure = state.upload().refusedByContainer();
      if (failure == null
          && state.container().has(Trait.UNAVAILABLE_WITHOUT_SEND_ERROR)
          && !state.response().isCommitted()) {
        failure = unavailable(state.response().getStatus(), current);
      }
    }
    if (failure != null) {
      answerAndFinish(failure);
    }
  }

  /**
   * Tells the listeners of an async cycle of what the application threw, beginning with the given
   * one. If they give an answer of their own, the failure is only logged.
   */
  public void threw(Throwable failure, Consumer<Throwable> first) {
    AsyncCycle cycle = state.progress().async();
    if (cycle == null) {
      first.accept(failure);
      answerAndFinish(failure);
      return;
    }
    boolean answerable = statusIfOpen() != 0 && !state.close().pending();
    boolean wasOpen = cycle.open();
    Trait sets500 = wasOpen ? Trait.SETS_500_IN_OPEN_CYCLE : Trait.SETS_500_IN_ENDED_CYCLE;
    if (answerable && state.container().has(sets500)) {
      state.response().setStatus(500);
    }
    int before = statusIfOpen();
    int writes = state.length().writes();
    cycle.tellOfFailure(failure, first);
    boolean changed = statusIfOpen() != before || state.length().writes() != writes;
    boolean dispatched = wasOpen && !cycle.open();
    if (answerable && !state.taken() && (dispatched || (cycle.completeHeldBack() && changed))) {
      state.download().noteIfFromWriter(failure);
      incidents.handle(failure, false);
      state.close().settleQuietly();
      cycle.completeIfHeldBack();
    } else {
      answerAndFinish(failure);
    }
  }

  /** Answers a failure, and ends the async cycle that would otherwise wait for its time-out. */
  public void answerAndFinish(Throwable failure) {
    finishAfter(
        () -> {
          SentError sent = heldBack;
          if (sent != null
              && sent != failure
              && sent.status() != 500
              && !state.progress().claimed()) {
            responder.answer(sent);
          }
          responder.answer(failure);
          abortIfDeferred();
        });
  }

  /** Carries out an abort that waited for a framework, and returns whether there was one. */
  public boolean abortIfDeferred() {
    Runnable abort = responder.takeDeferredAbort();
    if (abort != null) {
      finishAfter(abort);
    }
    return abort != null;
  }

  private void finishAfter(Runnable answering) {
    AsyncCycle cycle = state.progress().async();
    boolean seized = cycle != null && cycle.seize();
    answering.run();
    if (cycle == null || !seized || state.progress().ended()) {
      return;
    }
    if (responder.abortToThrow() == null || !seesAsyncDispatches) {
      cycle.finish(false);
    } else if (!state.progress().inDispatch()) {
      cycle.finish(true);
    }
  }

  /** Returns 0 if the response can take no answer. */
  private int statusIfOpen() {
    try {
      HttpServletResponse response = state.response();
      return state.progress().ended() || response.isCommitted() ? 0 : response.getStatus();
    } catch (RuntimeException recycled) {
      return 0;
    }
  }

  private @Nullable Throwable unavailable(int status, HttpServletRequest current) {
    return status == 503 || status == 404
        ? state.container().unavailable(current, state.response())
        : null;
  }
}
