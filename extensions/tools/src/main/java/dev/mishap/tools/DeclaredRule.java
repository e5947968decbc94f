package dev.mishap.tools;

import static java.util.Objects.requireNonNull;

import dev.mishap.Rule;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rule as the sources or the settings state it. Mishap applies what is certain of it, and the
 * rest tells which of Mishap's answers may differ at run time.
 *
 * @param target a code, or the name of the type beyond which the rule has no effect
 * @param certain whether it is sure to be in force, and to match its whole target
 * @param inspects whether it looks at an exception's message, cause or fields
 */
record DeclaredRule(
    By by, String target, String place, List<Step> steps, boolean certain, boolean inspects) {
  /** What selects the errors. A framework is an {@code @ExceptionHandler} or the like. */
  enum By {
    TYPE,
    CODE,
    PREDICATE,
    FRAMEWORK
  }

  /** One call on a {@link Rule}, or one setting. Only a call has a node. */
  record Step(String field, Value value, boolean certain, @Nullable Node call) {
    boolean translates() {
      return call != null && field.equals("translate");
    }
  }

  static final String ANY = Throwable.class.getName();
  static final Step UNREADABLE = new Step(Fact.ALL, Value.UNKNOWN, false, null);

  /** Returns a rule that may set one field of any error to anything. */
  static DeclaredRule open(String place, String field) {
    List<Step> steps = List.of(new Step(field, Value.UNKNOWN, false, null));
    return new DeclaredRule(By.PREDICATE, ANY, place, steps, false, false);
  }

  /** Makes the calls that are certain on a real rule. */
  void replay(Rule<?> rule) {
    for (Step step : steps) {
      Object[] arguments = Stream.ofNullable(step.value.content()).toArray();
      boolean matters = step.field.equals("code") || !Fact.setBy(step.field).isEmpty();
      if (matters && step.certain && step.call != null) {
        try {
          new java.beans.Statement(rule, step.field, arguments).execute();
        } catch (Exception e) {
          throw Refusal.input(step.call.place() + ": a rule has no such " + step.field);
        }
      }
    }
  }

  List<Fact> facts(Predicate<Step> which) {
    return steps.stream().filter(which).flatMap(step -> Fact.setBy(step.field).stream()).toList();
  }

  List<Step> steps(String field) {
    return steps.stream().filter(s -> s.field.replace("-", "").equalsIgnoreCase(field)).toList();
  }

  boolean givesOtherCodeThan(String code) {
    return steps("code").stream().anyMatch(s -> s.certain && !code.equals(s.value.content()));
  }

  boolean translatesTo(Node creation) {
    var calls = steps.stream().filter(Step::translates).map(step -> requireNonNull(step.call));
    return calls.anyMatch(call -> call.last().function().contains(creation));
  }
}
