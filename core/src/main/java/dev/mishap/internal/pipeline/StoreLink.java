package dev.mishap.internal.pipeline;

import dev.mishap.IncidentStore;
import dev.mishap.Pages;
import dev.mishap.Sample;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.work.Threads;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives incidents to a store, and makes the end of the process wait for what it still holds. */
final class StoreLink {
  private final IncidentStore store;

  /** The nanoseconds that the end of the process may still wait for the store. */
  private final AtomicLong exitWait;

  /** Registered only while the store may hold something, as a hook pins the class loader. */
  private volatile @Nullable Thread hook;

  /** Whether an incident has come since the last flush began. */
  private volatile boolean offered;

  private volatile boolean exiting;

  StoreLink(IncidentStore store, Duration exitDeadline) {
    this.store = store;
    // A flush may have had half of the deadline already, and the rest must not end in a halt.
    this.exitWait = new AtomicLong(exitDeadline.toNanos() / 3);
  }

  @Nullable Pages pages() {
    return store.pages();
  }

  void offer(IncidentState incident, Supplier<Sample> sample) {
    switch (incident.storage()) {
      case NONE -> {
        return;
      }
      case ADD -> store.add(incident.front(), sample);
      case AMEND -> store.amend(incident.front(), sample);
    }
    if (!offered) {
      offered = true;
    }
    if (hook == null) {
      addHook();
    }
    // No shutdown hook is left to wait for this one, and the store's thread dies with the process.
    if (exiting && exitWait.get() > 0) {
      closeAtExit();
    }
  }

  /** Waits until a value of System.nanoTime. */
  void flush(long deadline) {
    offered = false;
    if (store.flush(Duration.ofNanos(deadline - System.nanoTime()))) {
      releaseHook();
    }
  }

  /** Waits until a value of System.nanoTime. */
  void close(long deadline) {
    offered = false;
    store.close(Duration.ofNanos(deadline - System.nanoTime()));
    releaseHook();
  }

  /** Only after the store has finished, since an exit does not wait for a flush that overruns. */
  private void releaseHook() {
    removeHook();
    if (offered) {
      addHook();
    }
  }

  private void closeAtExit() {
    exiting = true;
    long start = System.nanoTime();
    store.close(Duration.ofNanos(exitWait.get()));
    exitWait.addAndGet(start - System.nanoTime());
  }

  private synchronized void addHook() {
    if (hook == null) {
      hook = Threads.daemon("mishap-store-exit", this::closeAtExit);
      try {
        Runtime.getRuntime().addShutdownHook(hook);
      } catch (IllegalStateException shuttingDown) {
        exiting = true;
      }
    }
  }

  private synchronized void removeHook() {
    try {
      if (hook != null) {
        Runtime.getRuntime().removeShutdownHook(hook);
        hook = null;
      }
    } catch (IllegalStateException shuttingDown) {
      exiting = true;
    }
  }
}
