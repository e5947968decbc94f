package dev.mishap.worker.internal.lifecycle;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * One worker's claim on the right to try a message that is suspected of killing the process. The
 * workers of a JVM die together, so two suspects that were tried at once would share the blame.
 */
public final class SuspectLock {
  /** Static because what it guards is the process. */
  private static final Semaphore PERMIT = new Semaphore(1);

  /** A handler that hangs must not hold up the other workers for good. */
  private static final long LONGEST_WAIT = TimeUnit.SECONDS.toNanos(30);

  private boolean held;
  private boolean waiting;
  private long waitingSince;

  /** Returns whether to go ahead. */
  public boolean tryAcquire() {
    held = held || PERMIT.tryAcquire();
    if (!held && !waiting) {
      waiting = true;
      waitingSince = System.nanoTime();
    }
    waiting = !held && System.nanoTime() - waitingSince <= LONGEST_WAIT;
    return !waiting;
  }

  /** Waits for the turn, and returns false if the worker is to end instead. */
  public boolean acquire(WorkerLifecycle lifecycle) {
    while (!tryAcquire()) {
      if (!lifecycle.pause(Duration.ofMillis(10))) {
        return false;
      }
    }
    return true;
  }

  /** Does nothing if it was not taken. */
  public void release() {
    if (held) {
      PERMIT.release();
    }
    held = false;
  }
}
