package dev.mishap.web;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The dispatches and async tasks of one request that are running now, each under a guard. */
final class Scopes {
  private final List<Scope> running = new CopyOnWriteArrayList<>();
  private volatile boolean outputClosed;

  Scope enter() {
    Scope scope = new Scope();
    running.add(scope);
    return scope;
  }

  @Nullable Scope current() {
    for (Scope scope : running) {
      if (scope.thread == Thread.currentThread()) {
        return scope;
      }
    }
    return null;
  }

  /**
   * Puts off closing the output until this thread's scope has succeeded, and returns whether it has
   * one. Try-with-resources closes on the way out of a failure too, which would end half a body as
   * if it were whole.
   */
  boolean deferClose(Closeable output) {
    Scope scope = current();
    if (scope != null) {
      scope.output = output;
      outputClosed = true;
    }
    return scope != null;
  }

  /** Whether the application believes that it has closed the output. */
  boolean outputClosed() {
    return outputClosed;
  }

  /** One dispatch or task. */
  final class Scope implements AutoCloseable {
    boolean task;
    private final Thread thread = Thread.currentThread();
    private final CountDownLatch ended = new CountDownLatch(1);
    private @Nullable Closeable output;

    void closeOutput() throws IOException {
      if (output != null) {
        output.close();
      }
    }

    void awaitEnd(Duration limit) {
      try {
        boolean unused = ended.await(limit.toMillis(), TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public void close() {
      running.remove(this);
      ended.countDown();
    }
  }
}
