package dev.mishap.agent.internal.record;

import static java.util.Objects.requireNonNull;

import java.lang.StackWalker.StackFrame;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a frame is on its thread's stack.
 *
 * @param depth 1 for the thread's first frame
 * @param bottom the thread's first frame
 */
record StackPosition(Class<?> owner, StackTraceElement frame, int depth, StackTraceElement bottom) {
  /** With reflection's frames, it sees what a stack trace has. */
  private static final StackWalker WALKER =
      StackWalker.getInstance(
          Set.of(
              StackWalker.Option.SHOW_REFLECT_FRAMES, StackWalker.Option.RETAIN_CLASS_REFERENCE));

  /** Returns the position of the nearest frame that called this class. */
  static StackPosition ofCallerOf(String className) {
    Walk walk = new Walk(className);
    WALKER.forEach(walk);
    return new StackPosition(
        requireNonNull(walk.caller).getDeclaringClass(),
        walk.caller.toStackTraceElement(),
        walk.depth,
        requireNonNull(walk.last).toStackTraceElement());
  }

  boolean isIn(StackTraceElement element) {
    return sameMethod(frame, element);
  }

  boolean startsAt(StackTraceElement element) {
    return sameMethod(bottom, element);
  }

  private static boolean sameMethod(StackTraceElement a, StackTraceElement b) {
    return a.getMethodName().equals(b.getMethodName()) && a.getClassName().equals(b.getClassName());
  }

  private static final class Walk implements Consumer<StackFrame> {
    private final String className;
    private boolean reached;
    private int depth;
    private @Nullable StackFrame caller;
    private @Nullable StackFrame last;

    Walk(String className) {
      this.className = className;
    }

    @Override
    public void accept(StackFrame frame) {
      if (!reached) {
        reached = frame.getClassName().equals(className);
        return;
      }
      if (depth++ == 0) {
        caller = frame;
      }
      last = frame;
    }
  }
}
