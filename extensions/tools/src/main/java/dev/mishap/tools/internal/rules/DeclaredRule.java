package dev.mishap.tools.internal.rules;

import static java.util.Objects.requireNonNull;

import dev.mishap.Rule;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.io.ToolException;
import dev.mishap.tools.internal.source.SyntaxNode;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rule as the sources or the settings state it. Its certain steps are given to a real Mishap. The
 * others show which of that Mishap's answers may differ at run time.
 *
 * @param target a code, or the name of the type beyond which the rule has no effect
 * @param certain whether it is sure to be in force, and to match its whole target
 * @param inspects whether it looks at an exception's message, cause or fields
 */
public record DeclaredRule(
    By by, String target, String place, List<Step> steps, boolean certain, boolean inspects) {
  /**
   * How a rule selects its errors. {@code FRAMEWORK} stands for an {@code @ExceptionHandler} or the
   * like.
   */
  public enum By {
    TYPE,
    CODE,
    PREDICATE,
    FRAMEWORK
  }

  /**
   * One call on a {@link Rule}, or one setting.
   *
   * @param certain whether the call is always made, with a known value
   * @param call null for a setting
   */
  public record Step(String field, StaticValue value, boolean certain, @Nullable SyntaxNode call) {
    public boolean translates() {
      return call != null && field.equals("translate");
    }
  }

  public static final String ANY = Throwable.class.getName();
  public static final Step UNREADABLE = new Step(ErrorFact.ALL, StaticValue.UNKNOWN, false, null);

  /** Returns a rule that may set one field of any error to anything. */
  static DeclaredRule open(String place, String field) {
    List<Step> steps = List.of(new Step(field, StaticValue.UNKNOWN, false, null));
    return new DeclaredRule(By.PREDICATE, ANY, place, steps, false, false);
  }

  /** Makes the calls that are certain on a real rule. */
  public void replay(Rule<?> rule) {
    for (Step step : steps) {
      Object[] arguments = Stream.ofNullable(step.value.content()).toArray();
      boolean matters = step.field.equals("code") || !ErrorFact.setBy(step.field).isEmpty();
      if (matters && step.certain && step.call != null) {
        try {
          new java.beans.Statement(rule, step.field, arguments).execute();
        } catch (Exception e) {
          throw ToolException.input(step.call.place() + ": a rule has no such " + step.field);
        }
      }
    }
  }

  public List<ErrorFact> facts(Predicate<Step> which) {
    return steps.stream()
        .filter(which)
        .flatMap(step -> ErrorFact.setBy(step.field).stream())
        .toList();
  }

  public List<Step> steps(String field) {
    return steps.stream().filter(s -> s.field.replace("-", "").equalsIgnoreCase(field)).toList();
  }

  public boolean givesOtherCodeThan(String code) {
    return steps("code").stream().anyMatch(s -> s.certain && !code.equals(s.value.content()));
  }

  public boolean translatesTo(SyntaxNode creation) {
    var calls = steps.stream().filter(Step::translates).map(step -> requireNonNull(step.call));
    return calls.anyMatch(call -> call.last().function().contains(creation));
  }
}
