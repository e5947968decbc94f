package dev.mishap.web;

import jakarta.servlet.ReadListener;
import jakarta.servlet.WriteListener;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Wraps the callbacks of a listener for non-blocking I/O, whose failures would otherwise wait for a
 * time-out. The container does not see such a failure, so it is this class that tells the listener,
 * and stops calling it.
 */
final class GuardedListeners {
  private final Exchange exchange;
  private final Consumer<Throwable> onError;
  private final AtomicBoolean told = new AtomicBoolean();
  private volatile boolean threw;

  private GuardedListeners(Exchange exchange, Consumer<Throwable> onError) {
    this.exchange = exchange;
    this.onError = onError;
  }

  static ReadListener of(ReadListener listener, Exchange exchange) {
    GuardedListeners guard = new GuardedListeners(exchange, listener::onError);
    return new ReadListener() {
      @Override
      public void onDataAvailable() {
        guard.call(listener::onDataAvailable);
      }

      @Override
      public void onAllDataRead() {
        guard.call(listener::onAllDataRead);
      }

      @Override
      public void onError(Throwable thrown) {
        guard.connectionFailed(exchange.client.reading(thrown));
      }
    };
  }

  static WriteListener of(WriteListener listener, Exchange exchange) {
    GuardedListeners guard = new GuardedListeners(exchange, listener::onError);
    return new WriteListener() {
      @Override
      public void onWritePossible() {
        guard.call(listener::onWritePossible);
      }

      @Override
      public void onError(Throwable thrown) {
        guard.connectionFailed(exchange.client.writing(thrown));
      }
    };
  }

  private void call(GuardedAsyncContext.Work callback) {
    if (threw) {
      return;
    }
    try {
      GuardedAsyncContext async = exchange.async;
      if (async == null) {
        callback.run();
      } else {
        async.runCallback(callback);
      }
    } catch (Throwable e) {
      threw = true;
      exchange.failures.offerOrAnswer(e, this::tell);
    }
  }

  /** If the listener ends the cycle, the failure is its own affair. */
  private void connectionFailed(Throwable thrown) {
    tell(thrown);
    GuardedAsyncContext async = exchange.async;
    if (async != null && async.open()) {
      exchange.failures.answerAndFinish(thrown);
    }
  }

  private void tell(Throwable thrown) {
    try {
      if (told.compareAndSet(false, true)) {
        onError.accept(thrown);
      }
    } catch (Throwable e) {
      exchange.mishap.report(e);
    }
  }
}
