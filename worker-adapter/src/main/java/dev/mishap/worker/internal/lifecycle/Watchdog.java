package dev.mishap.worker.internal.lifecycle;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Reports a worker that is stuck in its broker's client. A client that reconnects by itself, or
 * that obeys flow control, blocks its caller silently and without a time limit.
 */
public final class Watchdog {
  private static final long SILENCE_SECONDS = 6;
  private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final WorkerLifecycle lifecycle;
  private volatile long heardAt;
  private volatile boolean suspended;
  private volatile boolean hasInterrupted;
  private volatile @Nullable Thread thread;

  Watchdog(WorkerLifecycle lifecycle) {
    this.lifecycle = lifecycle;
  }

  /** Watches the calling thread. */
  void start(String name) {
    resume();
    Thread worker = Thread.currentThread();
    Thread watcher = new Thread(() -> watch(worker), name);
    watcher.setDaemon(true);
    thread = watcher;
    watcher.start();
  }

  /** After this returns, the watchdog says and does nothing more. */
  synchronized void stop() {
    LockSupport.unpark(thread);
    thread = null;
  }

  /** Stops watching while the worker runs its handler or waits, which may take any time. */
  public void suspend() {
    suspended = true;
  }

  /** Watches again, and counts the broker's silence from now. */
  public void resume() {
    heardAt = System.nanoTime();
    suspended = false;
  }

  /** Whether the watchdog has interrupted the worker, to get it out of the client as it ends. */
  boolean hasInterrupted() {
    return hasInterrupted;
  }

  private void watch(Thread worker) {
    long reported = heardAt - 1;
    while (true) {
      LockSupport.parkNanos(LOOK_NANOS);
      synchronized (this) {
        if (thread != Thread.currentThread()) {
          return;
        }
        if (suspended || System.nanoTime() - heardAt < TimeUnit.SECONDS.toNanos(SILENCE_SECONDS)) {
          continue;
        }
        if (lifecycle.isEnding()) {
          hasInterrupted = true;
          worker.interrupt();
        } else if (reported != heardAt) {
          reported = heardAt;
          TimeoutException stuck =
              new TimeoutException(
                  "The broker has not answered for "
                      + SILENCE_SECONDS
                      + " seconds. It is down, or holds back what is sent to it.");
          WorkerStack.copyTo(stuck, worker);
          lifecycle.reportRecoverable("gets no answer from the broker", stuck);
        }
      }
    }
  }
}
