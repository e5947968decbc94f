package dev.mishap.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads stack traces. The JVM gives all of a trace's frames or none, and making them is the largest
 * cost of a repeated failure. So once failures are frequent, a trace that was read before is taken
 * from memory. Thread-safe.
 */
public final class Traces {
  /** A program that fails only now and then never sets the memory up. */
  static final int READS_BEFORE_REMEMBERING = 200;

  private static final int SLOTS = 256;

  /** A bug has a trace for each way into its code, and those must not keep evicting each other. */
  private static final int WAYS = 4;

  private static final int MOST_FRAMES_REMEMBERED = 400;

  /** The frames of one or more throwables of one class. */
  final class Trace {
    private final long key;
    private final String type;
    private final StackTraceElement[] frames;

    /** Two threads may both work it out, and get the same. */
    private @Nullable ThrowSite site;

    private Trace(long key, String type, StackTraceElement[] frames) {
      this.key = key;
      this.type = type;
      this.frames = frames;
    }

    /** None is null. The array may be shared, and must not be changed. */
    StackTraceElement[] frames() {
      return frames;
    }

    ThrowSite site() {
      ThrowSite found = site;
      if (found == null) {
        found = new ThrowSite(frames, application);
        site = found;
      }
      return found;
    }
  }

  private final Predicate<String> application;
  private final AtomicInteger reads = new AtomicInteger();

  /** Read and written without a lock, which final fields make safe. */
  private final @Nullable Trace[] known = new Trace[SLOTS];

  /** Takes the test that tells the application's class names from those of libraries. */
  public Traces(Predicate<String> application) {
    this.application = application;
  }

  Predicate<String> application() {
    return application;
  }

  Trace none() {
    return new Trace(0, "", new StackTraceElement[0]);
  }

  Trace of(Throwable throwable) {
    boolean frequent =
        reads.get() >= READS_BEFORE_REMEMBERING
            || reads.incrementAndGet() > READS_BEFORE_REMEMBERING;
    long key =
        frequent && !ThrowableTraits.hasOwnFrames(throwable) ? BacktraceKey.of(throwable) : 0;
    String type = throwable.getClass().getName();
    int first = Long.hashCode(key) & (SLOTS - WAYS);
    for (int slot = first; slot < first + WAYS; slot++) {
      Trace trace = known[slot];
      if (trace != null && trace.key == key && trace.type.equals(type)) {
        return trace;
      }
    }
    StackTraceElement[] frames = throwable.getStackTrace();
    for (StackTraceElement frame : frames) {
      requireNonNull(frame);
    }
    Trace trace = new Trace(key, type, frames);
    if (key != 0 && frames.length <= MOST_FRAMES_REMEMBERED && BacktraceKey.still(throwable, key)) {
      System.arraycopy(known, first, known, first + 1, WAYS - 1);
      known[first] = trace;
    }
    return trace;
  }
}
