package dev.mishap.jaxrs.internal.exchange;

import dev.mishap.port.CauseChain;
import java.util.Optional;

/** Recognizes a filter or a page that fails on the answer just as it failed on the request. */
final class RepeatedFailure {
  private RepeatedFailure() {}

  /** Whether the same line of code threw the same class of exception for both. */
  static boolean hasSameOrigin(Throwable one, Throwable other) {
    return one.getClass() == other.getClass() && origin(one).equals(origin(other));
  }

  private static Optional<StackTraceElement> origin(Throwable thrown) {
    return CauseChain.frames(thrown).stream().findFirst();
  }
}
