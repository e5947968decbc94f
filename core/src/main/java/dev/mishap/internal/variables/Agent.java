package dev.mishap.internal.variables;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Core's side of mishap-agent. The agent defines one class in {@code java.lang}, where core finds
 * it from any class loader. Without the agent, each method does nothing.
 */
public final class Agent {
  private static final @Nullable Class<?> HOOK =
      Class.forName(Object.class.getModule(), "java.lang.MishapHook");

  private Agent() {}

  public static boolean isRunning() {
    return HOOK != null;
  }

  /** The agent starts before the program, and so cannot know what files or code will set. */
  public static void namePackages(ClassLoader application, List<String> packages) {
    try {
      if (HOOK != null) {
        HOOK.getMethod("packages", ClassLoader.class, List.class)
            .invoke(null, application, packages);
      }
    } catch (ReflectiveOperationException e) {
      // Their frames will show no values, which is no reason to stop an application's start.
    }
  }

  /** Whether a frame's method has no variables at its line, so that there was nothing to record. */
  public static boolean hasNoVariables(StackTraceElement frame) {
    try {
      return HOOK != null
          && (Boolean)
              HOOK.getMethod("hasNoVariables", StackTraceElement.class).invoke(null, frame);
    } catch (ReflectiveOperationException e) {
      // An agent of an earlier release cannot tell.
      return false;
    }
  }

  /** Returns the variables of each element of a throwable's trace, or an empty list. */
  public static List<List<RecordedValue>> variables(Throwable thrown, StackTraceElement[] trace) {
    List<List<RecordedValue>> frames = new ArrayList<>();
    try {
      if (HOOK != null) {
        Object recorded =
            HOOK.getMethod("variables", Throwable.class, StackTraceElement[].class)
                .invoke(null, thrown, trace);
        for (Object frame : (List<?>) recorded) {
          frames.add(RecordedValue.listOf(frame));
        }
      }
      return frames;
    } catch (ReflectiveOperationException | RuntimeException e) {
      // As from an agent of another release. The failure itself must still be reported.
      return List.of();
    }
  }
}
