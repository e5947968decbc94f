package dev.mishap.web.internal.wrapper;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Registration;
import dev.mishap.web.internal.answer.FailureRouter;
import dev.mishap.web.internal.answer.RequestFailure;
import dev.mishap.web.internal.state.AsyncCycle;
import dev.mishap.web.internal.state.AsyncListeners;
import dev.mishap.web.internal.state.Progress;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.event.Level;

/** The context of an async cycle, whose tasks are guarded and whose time-out is answered. */
final class GuardedAsyncContext implements AsyncContext {
  /** How long a task that has called complete may take to show that it is failing. */
  private static final Duration UNWINDING = Duration.ofMillis(100);

  private final AsyncContext context;
  private final ServletRequest request;
  private final ServletResponse response;
  private final RequestState state;
  private final FailureRouter failures;
  private final AsyncListeners listeners;
  private final AsyncCycle cycle;

  /** The container holds this through the listener, and so keeps the request's exchange alive. */
  private final Wrappers wrappers;

  private GuardedAsyncContext(
      AsyncContext context, ServletRequest request, ServletResponse response, Wrappers wrappers) {
    this.context = context;
    this.request = request;
    this.response = response;
    this.wrappers = wrappers;
    this.state = wrappers.state();
    this.failures = wrappers.failures();
    this.listeners = new AsyncListeners(this, state.mishap());
    this.cycle = new AsyncCycle(context, listeners, state.close()::settleUnlessDispatchMayFail);
  }

  static AsyncContext start(
      AsyncContext context, ServletRequest request, ServletResponse response, Wrappers wrappers) {
    Progress progress = wrappers.state().progress();
    AsyncCycle earlier = progress.async();
    GuardedAsyncContext guarded = new GuardedAsyncContext(context, request, response, wrappers);
    progress.setAsync(guarded.cycle);
    context.addListener(guarded.new ContainerEvents());
    if (earlier != null) {
      // Only now is there a guard with which they can register again.
      earlier.listeners().tell(AsyncListener::onStartAsync, guarded, null);
    }
    return guarded;
  }

  @Override
  public void start(Runnable task) {
    context.start(() -> run(task));
  }

  private void run(Runnable task) {
    try (Registration running = cycle.beginTask(new CountDownLatch(1));
        Registration work = state.mishap().begin()) {
      try {
        task.run();
        state.close().settleOwn();
        cycle.completeIfHeldBack();
      } catch (Throwable e) {
        if (cycle.open() && !state.progress().ended()) {
          failures.threw(e, unheard -> {});
        } else {
          failures.answerAndFinish(e);
        }
      }
    }
  }

  @Override
  public void complete() {
    if (failures.abortIfDeferred()) {
      return;
    }
    CountDownLatch task = cycle.currentTask();
    if (cycle.isTellingOfFailure()) {
      cycle.holdBackComplete();
    } else if (task == null || cycle.completeHeldBack() || !cycle.open()) {
      cycle.endByApplication(context::complete);
    } else {
      // In a finally block, this call may come just before the task's failure does.
      cycle.holdBackComplete();
      if (task.getCount() > 0) {
        state.container().execute(context, () -> completeAfter(task));
      }
    }
  }

  private void completeAfter(CountDownLatch task) {
    try {
      boolean unused = task.await(UNWINDING.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    cycle.completeIfHeldBack();
  }

  @Override
  public void dispatch() {
    cycle.endByApplication(context::dispatch);
  }

  @Override
  public void dispatch(String path) {
    cycle.endByApplication(() -> context.dispatch(path));
  }

  @Override
  public void dispatch(ServletContext other, String path) {
    cycle.endByApplication(() -> context.dispatch(other, path));
  }

  @Override
  public ServletRequest getRequest() {
    return request;
  }

  @Override
  public ServletResponse getResponse() {
    return response;
  }

  @Override
  public boolean hasOriginalRequestAndResponse() {
    return context.hasOriginalRequestAndResponse() || wrappers.areOriginals(request, response);
  }

  @Override
  public void addListener(AsyncListener listener) {
    listeners.add(listener, request, response);
  }

  @Override
  public void addListener(AsyncListener listener, ServletRequest in, ServletResponse out) {
    listeners.add(listener, in, out);
  }

  @Override
  public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
    return context.createListener(type);
  }

  @Override
  public void setTimeout(long millis) {
    context.setTimeout(millis);
  }

  @Override
  public long getTimeout() {
    return context.getTimeout();
  }

  /** Tells the application's listeners first, and answers a time-out or error that they leave. */
  private final class ContainerEvents implements AsyncListener {
    @Override
    public void onStartAsync(AsyncEvent event) {}

    @Override
    public void onTimeout(AsyncEvent event) {
      listeners.tell(AsyncListener::onTimeout, GuardedAsyncContext.this, null);
      if (!cycle.open()) {
        return;
      }
      if (response.isCommitted()
          && requireNonNullElse(response.getContentType(), "").startsWith("text/event-stream")) {
        // That is how an event stream usually ends, and its client connects again.
        complete();
      } else {
        failures.answerAndFinish(
            new RequestFailure(503, "The async request timed out", null, Level.ERROR));
      }
    }

    @Override
    public void onError(AsyncEvent event) {
      Throwable thrown = event.getThrowable();
      listeners.tellOfError(thrown);
      if (cycle.open() && thrown != null && !state.taken()) {
        // Every way into the application's code is guarded, so this came from the connection.
        failures.answerAndFinish(
            thrown instanceof IOException broken ? state.download().failed(broken) : thrown);
      }
    }

    @Override
    public void onComplete(AsyncEvent event) {
      state.progress().end();
      listeners.tellOfEnd(event.getThrowable());
    }
  }
}
