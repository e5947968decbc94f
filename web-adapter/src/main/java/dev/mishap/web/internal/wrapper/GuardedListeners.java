package dev.mishap.web.internal.wrapper;

import dev.mishap.Registration;
import dev.mishap.web.internal.answer.FailureRouter;
import dev.mishap.web.internal.state.AsyncCycle;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.ReadListener;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Wraps the callbacks of a listener for non-blocking I/O, whose failures would otherwise wait for a
 * time-out. The container does not see such a failure, so it is this class that tells the listener,
 * and stops calling it.
 */
final class GuardedListeners {
  private interface Callback {
    void run() throws IOException;
  }

  private final RequestState state;
  private final FailureRouter failures;
  private final Consumer<Throwable> onError;
  private final AtomicBoolean told = new AtomicBoolean();
  private volatile boolean threw;

  private GuardedListeners(Wrappers wrappers, Consumer<Throwable> onError) {
    this.state = wrappers.state();
    this.failures = wrappers.failures();
    this.onError = onError;
  }

  static ReadListener of(ReadListener listener, Wrappers wrappers) {
    GuardedListeners guard = new GuardedListeners(wrappers, listener::onError);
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
        guard.state.upload().connectionFailed(thrown);
        guard.connectionFailed(thrown);
      }
    };
  }

  static WriteListener of(WriteListener listener, Wrappers wrappers) {
    GuardedListeners guard = new GuardedListeners(wrappers, listener::onError);
    return new WriteListener() {
      @Override
      public void onWritePossible() {
        guard.call(listener::onWritePossible);
      }

      @Override
      public void onError(Throwable thrown) {
        guard.connectionFailed(guard.state.faults().writing(thrown));
      }
    };
  }

  private void call(Callback callback) {
    if (threw) {
      return;
    }
    AsyncCycle cycle = state.progress().async();
    try {
      if (cycle == null || state.progress().guardsThread()) {
        callback.run();
        return;
      }
      // A callback never blocks, so a complete inside it needs no timer: its latch is open already.
      try (Registration running = cycle.beginTask(new CountDownLatch(0))) {
        callback.run();
        state.close().settleOwn();
        cycle.completeIfHeldBack();
      }
    } catch (Throwable e) {
      threw = true;
      failures.threw(e, this::tell);
    }
  }

  /** If the listener ends the cycle, the failure is its own affair. */
  private void connectionFailed(Throwable thrown) {
    tell(thrown);
    AsyncCycle cycle = state.progress().async();
    if (cycle != null && cycle.open()) {
      failures.answerAndFinish(thrown);
    }
  }

  private void tell(Throwable thrown) {
    try {
      if (told.compareAndSet(false, true)) {
        onError.accept(thrown);
      }
    } catch (Throwable e) {
      state.mishap().report(e);
    }
  }
}
