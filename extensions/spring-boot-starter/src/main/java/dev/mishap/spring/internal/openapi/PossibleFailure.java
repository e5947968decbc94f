package dev.mishap.spring.internal.openapi;

import java.util.function.IntFunction;

/**
 * One way in which an operation can fail.
 *
 * @param label names the example if its answer has no code; empty to use the answer's title
 * @param sample makes the exception, in variant 0 or 1 of its made-up values
 * @param status the status that Spring Security or a filter sets, or 0 if the rules decide
 */
record PossibleFailure(String label, IntFunction<Throwable> sample, Origin origin, int status) {
  /** Where the exception is thrown, which decides whose exception handlers see it. */
  enum Origin {
    FILTER,
    MAPPING,
    CONTROLLER
  }

  static PossibleFailure of(String label, Throwable thrown) {
    return new PossibleFailure(label, variant -> thrown, Origin.CONTROLLER, 0);
  }

  static PossibleFailure ofMapping(String label, Throwable thrown) {
    return new PossibleFailure(label, variant -> thrown, Origin.MAPPING, 0);
  }
}
