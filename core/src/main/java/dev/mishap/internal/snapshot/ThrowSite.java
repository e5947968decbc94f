package dev.mishap.internal.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Reduces one trace to two hashes. The hash of its names says which bug it is, and stays the same
 * from one build to the next. The hash of its lines tells the throws in one method apart.
 * Immutable.
 */
final class ThrowSite {
  /** Enough to get out of the helpers through which different bugs throw. */
  private static final int OWN_FRAMES = 5;

  /** The lines of further callers do not count, so that not every call gets traces of its own. */
  private static final int OWN_LINES = 3;

  private static final int LIBRARY_LINES = 6;
  private static final int LIBRARY_PACKAGES = 2;

  private final long names;
  private final long lines;
  private final boolean inApplication;
  private final boolean empty;

  ThrowSite(StackTraceElement[] stack, Predicate<String> application) {
    List<StackTraceElement> own = new ArrayList<>(OWN_FRAMES);
    List<StackTraceElement> library = new ArrayList<>();
    List<StackTraceElement> jdk = new ArrayList<>();
    String called = "";
    boolean working = false;
    boolean passingOn = false;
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
      if (ApplicationCode.isJdk(name)) {
        if (own.isEmpty() && library.isEmpty() && !GeneratedCode.isPlumbing(frame)) {
          jdk.add(frame);
        }
      } else if (!application.test(name)) {
        if (frame.getMethodName().equals("doFilter") && !(own.isEmpty() && library.isEmpty())) {
          // All below a servlet filter chain is only how the request came in.
          break;
        }
        passingOn = continuesChain(frame);
        if (own.isEmpty() && library.size() < 64 && !GeneratedCode.isPlumbing(frame)) {
          library.add(frame);
        }
      } else if (!passingOn && !GeneratedCode.isPlumbing(frame) && !hasMethod(own, frame)) {
        called = own.isEmpty() && i > 0 ? stack[i - 1].getMethodName() : called;
        own.add(frame);
      }
    }
    List<StackTraceElement> foreign = library.isEmpty() && own.isEmpty() ? jdk : library;
    this.inApplication = !own.isEmpty();
    this.empty = own.isEmpty() && foreign.isEmpty();
    this.names = inApplication ? ofApplication(called, own) : ofPackages(foreign);
    this.lines = ofLines(ofLines(0, foreign, LIBRARY_LINES), own, OWN_LINES);
  }

  long names() {
    return names;
  }

  long lines() {
    return lines;
  }

  /** Whether the frames reach the application's own code. */
  boolean inApplication() {
    return inApplication;
  }

  /** Whether no frame counts. */
  boolean isEmpty() {
    return empty;
  }

  /** Returns a hash of a frame's class and method that survives a new build. */
  static int ofMethod(StackTraceElement frame) {
    return 31 * GeneratedCode.stableHash(frame.getClassName())
        + GeneratedCode.stableHash(frame.getMethodName());
  }

  static String packageOf(StackTraceElement frame) {
    return frame.getClassName().substring(0, frame.getClassName().lastIndexOf('.') + 1);
  }

  /**
   * Of a library, only the name of the method that the application called counts. That name stands
   * in the application's own code, so no new version of the library can change it.
   */
  private static long ofApplication(String called, List<StackTraceElement> own) {
    long hash = GeneratedCode.stableHash(called);
    for (StackTraceElement frame : own) {
      hash = Fingerprint.mix(hash, ofMethod(frame));
    }
    return hash;
  }

  /** A library's patch changes what happens inside a package, and seldom the way into it. */
  private static long ofPackages(List<StackTraceElement> frames) {
    long hash = 0;
    int found = 0;
    for (int i = 0; i < frames.size() && found < LIBRARY_PACKAGES; i++) {
      String name = packageOf(frames.get(i));
      if (i == frames.size() - 1 || !name.equals(packageOf(frames.get(i + 1)))) {
        hash = Fingerprint.mix(hash, name.hashCode());
        hash = Fingerprint.mix(hash, GeneratedCode.stableHash(frames.get(i).getMethodName()));
        found++;
      }
    }
    return hash;
  }

  private static long ofLines(long start, List<StackTraceElement> frames, int most) {
    long hash = start;
    for (int i = 0; i < frames.size() && i < most; i++) {
      hash = Fingerprint.mix(hash, frames.get(i).getLineNumber());
    }
    return hash;
  }

  /**
   * Whether this is the method by which a filter, an interceptor or an aspect hands its work on.
   * The application's code that called it has no part in the failure.
   */
  private static boolean continuesChain(StackTraceElement frame) {
    String name = frame.getClassName();
    return switch (frame.getMethodName()) {
      case "doFilter", "proceed" -> true;
      case "filter" -> name.endsWith("Chain");
      case "execute" -> name.endsWith("RequestExecution");
      default -> name.startsWith("io.grpc.") && name.contains("Forwarding");
    };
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

  /** Each method counts once, as the depth of a recursion is chance. */
  private static boolean hasMethod(List<StackTraceElement> kept, StackTraceElement frame) {
    for (StackTraceElement earlier : kept) {
      if (earlier.getMethodName().equals(frame.getMethodName())
          && earlier.getClassName().equals(frame.getClassName())) {
        return true;
      }
    }
    return false;
  }
}
