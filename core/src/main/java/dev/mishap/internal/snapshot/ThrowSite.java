package dev.mishap.internal.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The frames of one trace that say which bug it is, as numbers for a fingerprint. Immutable. */
final class ThrowSite {
  /** Enough to get out of the helpers through which different bugs throw. */
  private static final int OWN_FRAMES = 5;

  /** The callers beyond these count by method, so that not every call is a bug of its own. */
  private static final int OWN_FRAMES_WITH_LINE = 3;

  private static final int LIBRARY_FRAMES = 6;

  private final int[] makers;
  private final int[] frames;
  private final boolean inApplication;

  ThrowSite(StackTraceElement[] stack, String type, Predicate<String> application) {
    List<StackTraceElement> makers = new ArrayList<>(0);
    List<StackTraceElement> jdk = new ArrayList<>();
    List<StackTraceElement> library = new ArrayList<>(LIBRARY_FRAMES);
    List<StackTraceElement> own = new ArrayList<>(OWN_FRAMES);
    boolean working = false;
    for (int i = 0; i < stack.length && own.size() < OWN_FRAMES; i++) {
      StackTraceElement frame = stack[i];
      String name = frame.getClassName();
      // The JVM interns these names, so a recursion's further frames cost two comparisons.
      if (!own.isEmpty()
          && name == stack[i - 1].getClassName()
          && frame.getMethodName() == stack[i - 1].getMethodName()) {
        continue;
      }
      if (working && runsTasks(name)) {
        break;
      }
      working |= !name.startsWith("java.util.concurrent.");
      if (name.equals(type) && library.isEmpty() && own.isEmpty() && !ApplicationCode.isJdk(name)) {
        // A named constructor is the site of every exception that it makes.
        makers.add(frame);
      } else if (application.test(name)) {
        keep(frame, own);
      } else if (own.isEmpty() && library.size() < LIBRARY_FRAMES) {
        if (!ApplicationCode.isJdk(name)) {
          keep(frame, library);
        } else if (library.isEmpty() && !GeneratedCode.isPlumbing(frame)) {
          jdk.add(frame);
        }
      }
    }
    // Where the JDK throws depends on the input, so only the method that was called counts.
    boolean onlyJdk = own.isEmpty() && library.isEmpty();
    int from = onlyJdk ? 0 : Math.max(0, jdk.size() - 1);
    List<StackTraceElement> all =
        new ArrayList<>(jdk.subList(from, Math.min(jdk.size(), from + LIBRARY_FRAMES)));
    int firstLine = onlyJdk ? 0 : all.size();
    all.addAll(library);
    int endOfLines = all.size() + OWN_FRAMES_WITH_LINE;
    all.addAll(own);
    this.makers = describe(makers, 0, makers.size());
    this.frames = describe(all, firstLine, endOfLines);
    this.inApplication = !own.isEmpty();
  }

  /** Returns the frames of the exception's own class, such as a named constructor's. */
  int[] makers() {
    return makers;
  }

  int[] frames() {
    return frames;
  }

  /** Whether the frames reach the application's own code. */
  boolean inApplication() {
    return inApplication;
  }

  /** Returns each frame's class, method and line. Outside the given range, the line is 0. */
  static int[] describe(List<StackTraceElement> frames, int firstLine, int endOfLines) {
    int[] values = new int[3 * frames.size()];
    for (int i = 0; i < frames.size(); i++) {
      StackTraceElement frame = frames.get(i);
      values[3 * i] = GeneratedCode.stableName(frame.getClassName()).hashCode();
      values[3 * i + 1] = frame.getMethodName().hashCode();
      values[3 * i + 2] = i >= firstLine && i < endOfLines ? frame.getLineNumber() : 0;
    }
    return values;
  }

  /** A task may run on a pool's thread or on its caller's, so what lies below these is chance. */
  private static boolean runsTasks(String className) {
    return className.startsWith("java.util.concurrent.")
        && (className.contains(".CompletableFuture")
            || className.endsWith(".CountedCompleter")
            || className.contains(".ForkJoinTask")
            || className.endsWith(".FutureTask")
            || className.endsWith("$CallerRunsPolicy"));
  }

  /** Keeps each method once, as the depth of a recursion is chance. */
  private static void keep(StackTraceElement frame, List<StackTraceElement> kept) {
    for (StackTraceElement earlier : kept) {
      if (earlier.getMethodName().equals(frame.getMethodName())
          && earlier.getClassName().equals(frame.getClassName())) {
        return;
      }
    }
    if (!GeneratedCode.isPlumbing(frame)) {
      kept.add(frame);
    }
  }
}
