package dev.mishap.agent.internal.record;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The variables of the frames that one throwable has passed, innermost first. A frame keeps what it
 * had when the throwable first came, as that is the moment which the trace shows. Thread-safe.
 */
final class Recording {
  /** So that deep recursion leaves room for its callers. */
  private static final int MOST_OF_ONE_SITE = 32;

  private static final int MOST_FRAMES = 256;
  private static final int MOST_VALUES = 4000;

  private record Passed(String site, StackPosition position, List<Object[]> variables) {}

  private final List<Passed> frames = new ArrayList<>();
  private final Map<String, Integer> visits = new HashMap<>();
  private final WeakReference<Thread> thread = new WeakReference<>(Thread.currentThread());
  private final int stamp;
  private final boolean fromFirstFrame;
  private int values;
  private boolean read;
  private boolean reused;

  /**
   * Starts a recording on this thread.
   *
   * @param stamp tells this filling of the trace from any later one
   * @param fromFirstFrame false if the throwable has passed a frame unrecorded
   */
  Recording(int stamp, boolean fromFirstFrame) {
    this.stamp = stamp;
    this.fromFirstFrame = fromFirstFrame;
  }

  boolean hasStamp(int other) {
    return stamp == other;
  }

  /** Whether a visit is worth a look at the stack. Another thread's frames are not in the trace. */
  synchronized boolean admits(String site) {
    if (!thread.refersTo(Thread.currentThread())) {
      checkForReuse(site, true);
      return false;
    }
    int count = visits.getOrDefault(site, 0) + 1;
    visits.put(site, Math.min(count, MOST_OF_ONE_SITE));
    return !reused && count <= MOST_OF_ONE_SITE && frames.size() < MOST_FRAMES;
  }

  /** Whether a frame is new. A finally block, for one, throws the same throwable once more. */
  synchronized boolean awaits(String site, StackPosition position) {
    int outermost =
        frames.isEmpty() ? Integer.MAX_VALUE : frames.get(frames.size() - 1).position().depth();
    if (position.depth() >= outermost) {
      checkForReuse(site, position.depth() > outermost);
    }
    return !reused && position.depth() < outermost;
  }

  /**
   * A kept exception may be thrown for one caller after another, and the first one's values must
   * not pass for the next one's. It then comes by a place again, or sets out anew after its report.
   */
  private void checkForReuse(String site, boolean elsewhere) {
    reused |= read && elsewhere;
    for (Passed frame : frames) {
      reused |= frame.site().equals(site);
    }
    if (reused) {
      frames.clear();
    }
  }

  /** Returns how many more values may be copied. */
  synchronized int room() {
    return MOST_VALUES - values;
  }

  synchronized void add(String site, StackPosition position, List<Object[]> variables, int size) {
    frames.add(new Passed(site, position, variables));
    values += size;
  }

  /**
   * Returns the variables for each element of the trace. Where there is doubt, there are none.
   *
   * @param edited whether frames were added to the trace or taken from it
   */
  synchronized List<List<Object[]>> match(StackTraceElement[] trace, boolean edited) {
    read = true;
    if (reused || frames.isEmpty() || trace.length == 0) {
      return List.of();
    }
    List<List<Object[]>> matched = new ArrayList<>(Collections.nCopies(trace.length, List.of()));
    int height = heightOf(trace);
    for (int i = 0; i < frames.size(); i++) {
      StackPosition position = frames.get(i).position();
      int index = edited ? onlyIndex(trace, i) : height - position.depth();
      if (index >= 0 && index < trace.length && position.isIn(trace[index])) {
        matched.set(index, frames.get(i).variables());
      }
    }
    return matched;
  }

  /** Returns the depth of the trace's first element. The JVM drops the end of a long trace. */
  private int heightOf(StackTraceElement[] trace) {
    StackPosition first = frames.get(0).position();
    if (first.startsAt(trace[trace.length - 1])) {
      return trace.length;
    }
    int index = indexOf(trace, first, 0);
    return fromFirstFrame && index >= 0 ? index + first.depth() : -1;
  }

  /** Returns a frame's place if its method is in the trace once and was passed once, or -1. */
  private int onlyIndex(StackTraceElement[] trace, int passed) {
    StackPosition position = frames.get(passed).position();
    for (int i = 0; i < frames.size(); i++) {
      if (i != passed && position.isIn(frames.get(i).position().frame())) {
        return -1;
      }
    }
    int index = indexOf(trace, position, 0);
    return indexOf(trace, position, index + 1) < 0 ? index : -1;
  }

  private static int indexOf(StackTraceElement[] trace, StackPosition position, int start) {
    for (int i = start; i < trace.length; i++) {
      if (position.isIn(trace[i])) {
        return i;
      }
    }
    return -1;
  }
}
