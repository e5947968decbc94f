package dev.mishap.internal.process;

import dev.mishap.internal.work.Threads;
import org.jspecify.annotations.Nullable;

/** Memory that is set aside, and given up so that a report can be made with the heap full. */
public final class HeapReserve implements Runnable {
  /** Small enough that no collector treats a piece as a humongous object. */
  private static final int PIECE = 128 * 1024;

  /** No program fills fresh memory faster than about 4 GB a second. */
  private static final long BYTES_A_MILLISECOND = 4L << 20;

  private static final long SHORTEST_WAIT = 100;
  private static final long LONGEST_WAIT = 1_000;

  private final int bytes;
  // Taken now, because even resolving a class can need memory.
  private final Runtime runtime = Runtime.getRuntime();
  private final Class<?> outOfMemory = OutOfMemoryError.class;
  private volatile byte @Nullable [][] held;
  private volatile boolean wanted;
  private volatile boolean released;
  private @Nullable Thread waiter;

  public HeapReserve(int bytes) {
    this.bytes = bytes;
  }

  /**
   * Touching that much memory would slow a short command, so it waits while the heap cannot be
   * full.
   */
  synchronized void hold() {
    wanted = true;
    if (bytes == 0 || safeMillis() < SHORTEST_WAIT) {
      take();
    } else {
      waiter = Threads.daemon("mishap-reserve", this);
      waiter.start();
    }
  }

  @Override
  public void run() {
    try {
      Thread.sleep(Math.min(safeMillis(), LONGEST_WAIT));
      refill();
    } catch (InterruptedException dropped) {
      // Nothing needs it now.
    }
  }

  synchronized void drop() {
    wanted = false;
    held = null;
    if (waiter != null) {
      waiter.interrupt();
    }
    waiter = null;
  }

  public void releaseIfNeeded(@Nullable Throwable thrown) {
    if (held != null && needed(thrown)) {
      held = null;
      released = true;
    }
  }

  /** Takes the memory back for the next failure, once there is room to spare. */
  public void recover() {
    if (released) {
      refill();
    }
  }

  private void refill() {
    try {
      released = free() <= 4L * bytes;
      if (!released) {
        take();
      }
    } catch (OutOfMemoryError e) {
      released = true;
    }
  }

  private synchronized void take() {
    if (wanted && held == null) {
      held = new byte[(bytes + PIECE - 1) / PIECE][PIECE];
    }
    // Links the calls that must later work without allocating.
    boolean unused = needed(null);
  }

  private long safeMillis() {
    return free() / BYTES_A_MILLISECOND;
  }

  private boolean needed(@Nullable Throwable thrown) {
    return outOfMemory.isInstance(thrown) || free() < 2L * bytes;
  }

  private long free() {
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }
}
