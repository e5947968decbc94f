package dev.mishap.internal.incident;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Calls code that is not ours. */
public final class Guarded {
  private Guarded() {}

  /** Returns the answer, or the fallback if it is null or asking throws. */
  public static <T> T ask(Supplier<? extends @Nullable T> question, T fallback) {
    try {
      T answer = question.get();
      return answer == null ? fallback : answer;
    } catch (Throwable e) {
      return fallback;
    }
  }
}
