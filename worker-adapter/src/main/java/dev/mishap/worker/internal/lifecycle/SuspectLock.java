package dev.mishap.worker.internal.lifecycle;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * One worker's handle on a lock that the whole JVM shares. A worker holds it while it tries a
 * suspect, which is a message that may have killed an earlier process. If two suspects were tried
 * at once, one crash would count against both.
 */
public final class SuspectLock {
  /** Static because what it guards is the process. */
  private static final Semaphore PERMIT = new Semaphore(1);

  /** A handler that hangs must not hold up the other workers for good. */
  private static final long LONGEST_WAIT = TimeUnit.SECONDS.toNanos(30);

  private boolean held;
  private boolean waiting;
  private long waitingSince;

  /** Returns whether to go ahead: the lock is now held, or the wait for it has lasted too long. */
  public boolean tryAcquire() {
    held = held || PERMIT.tryAcquire();
    if (!held && !waiting) {
      waiting = true;
      waitingSince = System.nanoTime();
    }
    waiting = !held && System.nanoTime() - waitingSince <= LONGEST_WAIT;
    return !waiting;
  }

  /** Waits for the lock, and returns false if the worker is to end instead. */
  public boolean acquire(WorkerLifecycle lifecycle) {
    while (!tryAcquire()) {
      if (!lifecycle.pause(Duration.ofMillis(10))) {
        return false;
      }
    }
    return true;
  }

  /** Does nothing if this worker does not hold the lock. */
  public void release() {
    if (held) {
      PERMIT.release();
    }
    held = false;
  }
}
