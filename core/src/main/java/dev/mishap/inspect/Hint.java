package dev.mishap.inspect;

/**
 * Advice for the console and the debug page. Immutable.
 *
 * @param problem what went wrong, in plain words; may be empty
 * @param advice what to try
 */
public record Hint(String problem, String advice) {
  /** Returns the problem and the advice as one text. */
  @Override
  public String toString() {
    return (problem + " " + advice).strip();
  }
}
