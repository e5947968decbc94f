package dev.mishap.exception;

import org.jspecify.annotations.Nullable;

/** An exception that says what to try. Hints show on the console and the debug page. */
public interface HasHint {
  /** Returns the advice, or null if there is none. */
  @Nullable String hint();
}
