package dev.mishap.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Reads stack traces. The JVM gives all of a trace's frames or none, and making them is the largest
 * cost of a repeated failure. So once failures are frequent, a trace that was read before is taken
 * from memory. Thread-safe.
 */
final class Traces {
  /** A program that fails only now and then never sets the memory up. */
  static final int READS_BEFORE_REMEMBERING = 200;

  private static final int SLOTS = 128;
  private static final int MOST_FRAMES_REMEMBERED = 400;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and a copy would cost a repeat.
  private record Known(long key, StackTraceElement[] trace) {}

  private static final AtomicInteger READS = new AtomicInteger();

  /** Read and written without a lock, which a record's final fields make safe. */
  private static final @Nullable Known[] KNOWN = new Known[SLOTS];

  private Traces() {}

  /**
   * Returns the frames, none of which is null. The array may be shared, and must not be changed.
   */
  static StackTraceElement[] of(Throwable throwable) {
    boolean frequent =
        READS.get() >= READS_BEFORE_REMEMBERING
            || READS.incrementAndGet() > READS_BEFORE_REMEMBERING;
    long key =
        frequent && !ThrowableTraits.hasOwnFrames(throwable) ? BacktraceKey.of(throwable) : 0;
    int slot = Long.hashCode(key) & (SLOTS - 1);
    Known known = KNOWN[slot];
    if (known != null && known.key() == key) {
      return known.trace();
    }
    StackTraceElement[] trace = throwable.getStackTrace();
    for (StackTraceElement element : trace) {
      requireNonNull(element);
    }
    if (key != 0 && trace.length <= MOST_FRAMES_REMEMBERED && BacktraceKey.still(throwable, key)) {
      KNOWN[slot] = new Known(key, trace);
    }
    return trace;
  }
}
