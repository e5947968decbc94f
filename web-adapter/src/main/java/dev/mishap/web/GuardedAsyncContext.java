package dev.mishap.web;

import dev.mishap.Registration;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;

/** One async cycle, whose tasks are guarded and whose time-out is answered. */
final class GuardedAsyncContext implements AsyncContext {
  /** How long a task that has called complete may take to show that it is failing. */
  private static final Duration UNWINDING = Duration.ofMillis(100);

  private final AsyncContext context;
  private final ServletRequest request;
  private final ServletResponse response;
  private final Exchange exchange;
  private final AsyncListeners listeners;
  private final AtomicReference<Owner> endedBy = new AtomicReference<>(Owner.NOBODY);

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

  @Override
  public void start(Runnable task) {
    context.start(
        () -> {
          try (Registration work = exchange.mishap.begin();
              Scopes.Scope scope = exchange.scopes.enter()) {
            scope.task = true;
            try {
              task.run();
              if (open()) {
                scope.closeOutput();
              }
            } catch (Throwable e) {
              exchange.failAndFinish(e);
            }
          }
        });
  }

  @Override
  public void complete() {
    Scopes.Scope scope = exchange.scopes.current();
    if (scope == null || !scope.task || !open()) {
      end(context::complete);
      return;
    }
    // In a finally block, this may come just before the task's failure does.
    context.start(
        () -> {
          scope.awaitEnd(UNWINDING);
          if (endedBy.compareAndSet(Owner.NOBODY, Owner.APPLICATION)) {
            context.complete();
          }
        });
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
    return context.hasOriginalRequestAndResponse();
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
    if (endedBy.compareAndExchange(Owner.NOBODY, Owner.APPLICATION) != Owner.MISHAP) {
      call.run();
    }
  }
}
