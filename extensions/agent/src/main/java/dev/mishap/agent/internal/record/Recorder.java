package dev.mishap.agent.internal.record;

import static java.util.Objects.requireNonNull;

import dev.mishap.agent.internal.copy.Access;
import dev.mishap.agent.internal.copy.FrameCopy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes the values that a handler passes on. Whatever it throws, the handler ignores. Thread-safe.
 */
public final class Recorder
    implements BiFunction<Throwable, String, @Nullable List<@Nullable Object>>,
        Consumer<List<@Nullable Object>> {

  /** What any attempt counts for, in the budget's unit, which is one value copied. */
  private static final int ATTEMPT = 16;

  private static final class ThreadState {
    /** Reading a class's fields may run a class loader, and that may throw. */
    boolean busy;

    /** The identity hash of the last throwable that the budget had no room for. */
    int skipped;
  }

  private static final class ThreadStates extends ThreadLocal<ThreadState> {
    @Override
    protected ThreadState initialValue() {
      return new ThreadState();
    }
  }

  private static final ThreadStates THREADS = new ThreadStates();

  private final Budget budget = new Budget(System.nanoTime());
  private final Recordings recordings = new Recordings();
  private final Backtraces backtraces;
  private final Access access;
  private final String hook;
  private final Predicate<Class<?>> application;

  /**
   * Creates the recorder.
   *
   * @param hook the name of the class through which the handlers call
   * @param application tells the classes that are still wanted, as settings may come after handlers
   */
  public Recorder(Access access, String hook, Predicate<Class<?>> application) {
    this.application = application;
    this.access = access;
    this.hook = hook;
    this.backtraces = new Backtraces(access);
    // Loads what must be there before the stack is known to have room.
    ThreadState unused = THREADS.get();
    StackRoom.require();
  }

  /** Starts a frame's record, or returns null to do without it. */
  @Override
  public @Nullable List<@Nullable Object> apply(Throwable thrown, String site) {
    ThreadState thread = THREADS.get();
    if (thread.busy) {
      return null;
    }
    if (!budget.allows(keyOf(thrown, site), System.nanoTime())) {
      thread.skipped = System.identityHashCode(thrown);
      return null;
    }
    List<@Nullable Object> values = new ArrayList<>();
    values.add(thrown);
    values.add(site);
    return values;
  }

  /** Ends a frame's record. The values have come last first. */
  @Override
  public void accept(List<@Nullable Object> values) {
    Throwable thrown = (Throwable) requireNonNull(values.get(0));
    String site = (String) requireNonNull(values.get(1));
    ThreadState thread = THREADS.get();
    int cost = ATTEMPT;
    thread.busy = true;
    try {
      StackRoom.require();
      cost += record(thrown, site, values, thread);
    } finally {
      thread.busy = false;
      budget.spend(keyOf(thrown, site), cost, System.nanoTime());
    }
  }

  private int record(
      Throwable thrown, String site, List<@Nullable Object> values, ThreadState thread) {
    if (backtraces.length(thrown) == 0) {
      return 0;
    }
    int stamp = backtraces.stamp(thrown);
    Recording recording = recordings.get(thrown);
    if (recording == null || !recording.hasStamp(stamp)) {
      recording = new Recording(stamp, thread.skipped != System.identityHashCode(thrown));
      recordings.put(thrown, recording);
    }
    if (!recording.admits(site)) {
      return 0;
    }
    StackPosition position = StackPosition.ofCallerOf(hook);
    if (!recording.awaits(site, position) || !application.test(position.owner())) {
      return position.depth();
    }
    FrameCopy copy = new FrameCopy(access, recording.room());
    String[] labels = site.split(";", -1);
    for (int i = 1; i < labels.length; i++) {
      copy.add(labels[i].substring(1), labels[i].charAt(0), values.get(values.size() - i));
    }
    recording.add(site, position, copy.finish(), copy.size());
    return position.depth() + copy.size();
  }

  private static int keyOf(Throwable thrown, String site) {
    return site.hashCode() * 31 + thrown.getClass().getName().hashCode();
  }

  /** Returns what gives the variables of each frame of a throwable's trace. */
  public BiFunction<Throwable, StackTraceElement[], List<List<Object[]>>> reader() {
    return new BiFunction<>() {
      @Override
      public List<List<Object[]>> apply(Throwable thrown, StackTraceElement[] trace) {
        Recording recording = recordings.get(thrown);
        if (recording == null || !recording.hasStamp(backtraces.stamp(thrown))) {
          return List.of();
        }
        int length = backtraces.length(thrown);
        return recording.match(trace, length >= 0 && length != trace.length);
      }
    };
  }
}
