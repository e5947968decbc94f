package dev.mishap.web;

import dev.mishap.Registration;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One async cycle, whose tasks are guarded and whose time-out is answered. */
final class GuardedAsyncContext implements AsyncContext {
  /** How long a task that has called complete may take to show that it is failing. */
  private static final Duration UNWINDING = Duration.ofMillis(100);

  /** Stands for the end of a callback, which never blocks and so needs no time limit. */
  private static final CountDownLatch SOON = new CountDownLatch(0);

  private final AsyncContext context;
  private final ServletRequest request;
  private final ServletResponse response;
  private final Exchange exchange;
  private final AsyncListeners listeners;
  private final AtomicReference<Owner> endedBy = new AtomicReference<>(Owner.NOBODY);
  private final Map<Thread, CountDownLatch> tasks = new ConcurrentHashMap<>();
  private volatile boolean completing;
  private volatile @Nullable Thread offering;

  interface Work {
    void run() throws IOException;
  }

  private enum Owner {
    NOBODY,
    APPLICATION,
    MISHAP
  }

  private GuardedAsyncContext(
      AsyncContext context, ServletRequest request, ServletResponse response, Exchange exchange) {
    this.context = context;
    this.request = request;
    this.response = response;
    this.exchange = exchange;
    this.listeners = new AsyncListeners(this, exchange);
  }

  static AsyncContext start(
      AsyncContext context, ServletRequest request, ServletResponse response, Exchange exchange) {
    GuardedAsyncContext earlier = exchange.async;
    GuardedAsyncContext guarded = new GuardedAsyncContext(context, request, response, exchange);
    exchange.async = guarded;
    context.addListener(guarded.listeners);
    if (earlier != null) {
      earlier.listeners.announce(guarded);
    }
    return guarded;
  }

  /** Whether the application has yet to complete or dispatch. */
  boolean open() {
    return endedBy.get() == Owner.NOBODY;
  }

  /** Takes the ending of the cycle from the application, unless it came first. */
  boolean seize() {
    return endedBy.compareAndSet(Owner.NOBODY, Owner.MISHAP);
  }

  /** Ends the cycle. A transfer can be aborted only from a dispatch, by throwing. */
  void finish(boolean abort) {
    try {
      if (abort) {
        context.dispatch();
      } else {
        context.complete();
      }
    } catch (IllegalStateException alreadyEnded) {
      // The container ended it first.
    }
  }

  /** Comes just before the transfer is cut short, while the request is still fit for use. */
  void aborting(Throwable failure) {
    if (exchange.quirks.abortSkipsListeners()) {
      listeners.tellOfEnd(failure);
    }
  }

  /** Whether this thread is running a task of this cycle. */
  boolean inTask() {
    return tasks.containsKey(Thread.currentThread());
  }

  /** Whether this thread is telling the application's listeners of a failure. */
  boolean inOffer() {
    return offering == Thread.currentThread();
  }

  /**
   * Tells the listeners of a failure, and returns whether they called complete. That call waits for
   * {@link #completeIfAsked}, since it might pass the failure off as a success.
   */
  boolean offer(Throwable thrown, Consumer<Throwable> first) {
    offering = Thread.currentThread();
    try {
      first.accept(thrown);
      listeners.tellOfFailure(thrown);
    } finally {
      offering = null;
    }
    return completing;
  }

  /** Runs a callback of non-blocking I/O as a task, but leaves its failure to the caller. */
  void runCallback(Work callback) throws IOException {
    if (exchange.guardsThread()) {
      callback.run();
      return;
    }
    tasks.put(Thread.currentThread(), SOON);
    try {
      callback.run();
      exchange.close.settleOwn();
      completeIfAsked();
    } finally {
      tasks.remove(Thread.currentThread());
    }
  }

  @Override
  public void start(Runnable task) {
    context.start(() -> run(task));
  }

  private void run(Runnable task) {
    CountDownLatch ended = new CountDownLatch(1);
    tasks.put(Thread.currentThread(), ended);
    try (Registration work = exchange.mishap.begin()) {
      try {
        task.run();
        exchange.close.settleOwn();
        completeIfAsked();
      } catch (Throwable e) {
        if (open() && !exchange.failures.ended()) {
          exchange.failures.offerOrAnswer(e, unheard -> {});
        } else {
          exchange.failures.answerAndFinish(e);
        }
      }
    } finally {
      tasks.remove(Thread.currentThread());
      ended.countDown();
    }
  }

  @Override
  public void complete() {
    if (exchange.failures.cutIfDeferred()) {
      return;
    }
    if (inOffer()) {
      completing = true;
      return;
    }
    CountDownLatch ended = tasks.get(Thread.currentThread());
    if (ended == null || completing || !open()) {
      end(context::complete);
      return;
    }
    // In a finally block, this may come just before the task's failure does.
    completing = true;
    if (ended == SOON) {
      return;
    }
    exchange.quirks.execute(
        context,
        () -> {
          try {
            boolean unused = ended.await(UNWINDING.toMillis(), TimeUnit.MILLISECONDS);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
          completeIfAsked();
        });
  }

  /** Carries out a call of complete that was held back. */
  void completeIfAsked() {
    if (completing && endedBy.compareAndSet(Owner.NOBODY, Owner.APPLICATION)) {
      settleClose();
      finish(false);
    }
  }

  /** A dispatch that is still running may yet fail, and the container waits for it. */
  private void settleClose() {
    if (!exchange.close.pendingFor(exchange.dispatching())) {
      exchange.close.settleQuietly();
    }
  }

  @Override
  public void dispatch() {
    end(context::dispatch);
  }

  @Override
  public void dispatch(String path) {
    end(() -> context.dispatch(path));
  }

  @Override
  public void dispatch(ServletContext other, String path) {
    end(() -> context.dispatch(other, path));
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
    return context.hasOriginalRequestAndResponse() || Guards.areOriginals(request, response);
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

  /** A task that finishes after Mishap has ended the cycle has done nothing wrong. */
  private void end(Runnable call) {
    completeIfAsked();
    Owner before = endedBy.compareAndExchange(Owner.NOBODY, Owner.APPLICATION);
    if (before == Owner.MISHAP) {
      return;
    }
    settleClose();
    try {
      call.run();
    } catch (RuntimeException refused) {
      endedBy.set(before);
      throw refused;
    }
  }
}
