package dev.mishap.inspect;

import org.jspecify.annotations.Nullable;

/**
 * Recognizes a failure and gives advice. It is asked about the exception and each of its causes.
 *
 * <p>Called from any thread. Its text is masked. If it throws, that is logged and the others go on.
 */
@FunctionalInterface
public interface HintProvider {
  /** Returns advice for this throwable, or null. */
  @Nullable Hint hint(Throwable thrown);
}
