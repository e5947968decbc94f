package dev.mishap.junit;

import dev.mishap.Action;
import dev.mishap.Outcome;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opentest4j.AssertionFailedError;

/** Assertions on what a port would do. Immutable. One that fails has the exception as its cause. */
public final class OutcomeAssert {
  private final Outcome outcome;
  private final Throwable thrown;

  OutcomeAssert(Outcome outcome, Throwable thrown) {
    this.outcome = outcome;
    this.thrown = thrown;
  }

  /** Returns the outcome, for assertions of your own. */
  public Outcome outcome() {
    return outcome;
  }

  /** Asserts the HTTP status. */
  public OutcomeAssert hasStatus(int expected) {
    return same("status", expected, outcome.status());
  }

  /** Asserts the exit code. */
  public OutcomeAssert hasExitCode(int expected) {
    return same("exit code", expected, outcome.exitCode());
  }

  /** Asserts what becomes of a queue message, such as {@link Action#RETRY}. */
  public OutcomeAssert hasAction(Action expected) {
    return same("action", expected, outcome.action());
  }

  /** Asserts the error code. */
  public OutcomeAssert hasCode(String expected) {
    return same("code", expected, outcome.code());
  }

  /** Asserts a header of the response or of the dead letter, whatever its case. */
  public OutcomeAssert hasHeader(String name, String expected) {
    return same(
        "header " + name,
        expected,
        outcome.headers().entrySet().stream()
            .filter(header -> header.getKey().equalsIgnoreCase(name))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(null));
  }

  /** Asserts that the caller would read this. */
  public OutcomeAssert bodyContains(String text) {
    return check(outcome.body().contains(text), "the body to contain", text, outcome.body());
  }

  /** Asserts that the caller would not read this. */
  public OutcomeAssert bodyDoesNotContain(String text) {
    return check(!outcome.body().contains(text), "the body not to contain", text, outcome.body());
  }

  private OutcomeAssert same(String what, Object expected, @Nullable Object actual) {
    return check(expected.equals(actual), what, expected, actual);
  }

  private OutcomeAssert check(
      boolean holds, String what, Object expected, @Nullable Object actual) {
    if (!holds) {
      throw new AssertionFailedError(
          "Expected " + what + " <" + expected + ">, but it was <" + actual + ">",
          expected,
          actual,
          thrown);
    }
    return this;
  }
}
