package dev.mishap;

import java.util.Arrays;

/**
 * A notice, deprecation or warning that {@link Problems} raised. It is the exception of its
 * incident, and is thrown only in strict mode. Safe for use by several threads.
 */
public final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** How much a problem matters, least first. */
  public enum Severity {
    /** Odd but harmless. Logged at INFO. */
    NOTICE,
    /** Works today, and will not for ever. Logged at WARN. */
    DEPRECATION,
    /** Probably wrong. Logged at WARN. */
    WARNING
  }

  private final Severity severity;
  private final StackTraceElement site;

  Problem(Severity severity, String message) {
    super(message);
    this.severity = severity;
    StackTraceElement[] stack = getStackTrace();
    int first = 0;
    while (first < stack.length && stack[first].getClassName().equals(Problems.class.getName())) {
      first++;
    }
    setStackTrace(Arrays.copyOfRange(stack, first, stack.length));
    int index = Math.min(first + (severity == Severity.DEPRECATION ? 1 : 0), stack.length - 1);
    this.site = index < 0 ? new StackTraceElement("", "", null, -1) : stack[index];
  }

  /** Returns the severity. */
  public Severity severity() {
    return severity;
  }

  /**
   * Returns the line that raised it. For a deprecation, that is the call to the deprecated method.
   */
  public StackTraceElement site() {
    return site;
  }
}
