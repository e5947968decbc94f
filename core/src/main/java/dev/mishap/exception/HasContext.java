package dev.mishap.exception;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An exception with facts for the operator. They are masked and logged, and not sent to callers.
 */
public interface HasContext {
  /** Returns the facts by name. */
  Map<String, ? extends @Nullable Object> context();
}
