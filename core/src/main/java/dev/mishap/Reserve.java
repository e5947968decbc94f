package dev.mishap;

import org.jspecify.annotations.Nullable;

/** Memory that is set aside, and given up so that a report can be made with the heap full. */
final class Reserve {
  /** Small enough that no collector treats a piece as a humongous object. */
  private static final int PIECE = 128 * 1024;

  private final int bytes;
  // Taken now, because even resolving a class can need memory.
  private final Runtime runtime = Runtime.getRuntime();
  private final Class<?> outOfMemory = OutOfMemoryError.class;
  private volatile byte @Nullable [][] held;
  private volatile boolean wanted;

  Reserve(int bytes) {
    this.bytes = bytes;
  }

  void hold() {
    wanted = true;
    held = new byte[(bytes + PIECE - 1) / PIECE][PIECE];
    // Links the calls that must later work without allocating.
    boolean unused = needed(null);
  }

  void drop() {
    wanted = false;
    held = null;
  }

  void releaseIfNeeded(@Nullable Throwable thrown) {
    if (held != null && needed(thrown)) {
      held = null;
    }
  }

  /** Takes the memory back for the next failure, once there is room to spare. */
  void refill() {
    if (wanted && held == null && free() > 4L * bytes) {
      try {
        hold();
      } catch (OutOfMemoryError e) {
        // The next failure tries again.
      }
    }
  }

  private boolean needed(@Nullable Throwable thrown) {
    return outOfMemory.isInstance(thrown) || free() < 2L * bytes;
  }

  private long free() {
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }
}
