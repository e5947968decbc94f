package dev.mishap.web;

import jakarta.servlet.ReadListener;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.function.Consumer;

/** Wraps the callbacks of non-blocking I/O, whose failures would otherwise wait for a time-out. */
record GuardedListeners(Exchange exchange) {
  ReadListener of(ReadListener listener) {
    return new ReadListener() {
      @Override
      public void onDataAvailable() {
        guard(listener::onDataAvailable, listener::onError);
      }

      @Override
      public void onAllDataRead() {
        guard(listener::onAllDataRead, listener::onError);
      }

      @Override
      public void onError(Throwable thrown) {
        failed(exchange.client.reading(thrown), listener::onError);
      }
    };
  }

  WriteListener of(WriteListener listener) {
    return new WriteListener() {
      @Override
      public void onWritePossible() {
        guard(listener::onWritePossible, listener::onError);
      }

      @Override
      public void onError(Throwable thrown) {
        failed(exchange.client.writing(thrown), listener::onError);
      }
    };
  }

  private void guard(Callback callback, Consumer<Throwable> onError) {
    try {
      callback.run();
    } catch (Throwable e) {
      failed(e, onError);
    }
  }

  /** The listener hears first, and a failure that it answers itself is its own affair. */
  private void failed(Throwable thrown, Consumer<Throwable> onError) {
    try {
      onError.accept(thrown);
    } catch (Throwable e) {
      exchange.mishap.report(e);
    }
    GuardedAsyncContext async = exchange.async;
    if (async != null && async.open()) {
      exchange.failures.answerAndFinish(thrown);
    }
  }

  private interface Callback {
    void run() throws IOException;
  }
}
