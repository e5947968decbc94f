package dev.mishap.tools.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.mishap.tools.internal.evaluate.ApplicationClasses;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Call;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Instance;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.rules.DeclaredRule;
import org.jspecify.annotations.Nullable;

/**
 * One place where an error arises, with what the sources show of its exception.
 *
 * @param type the exception's class name, or empty if only a rule or a message file has the code
 * @param place the file and line
 * @param made the exception, or null if nothing is known of it but its code
 * @param first the rule that translated to this exception or gave it its code, if any
 */
record ErrorSite(
    String type,
    String place,
    StaticValue code,
    @Nullable Instance made,
    @Nullable DeclaredRule first) {
  boolean isMatchedBy(DeclaredRule rule, ApplicationClasses classes) {
    String target = rule.target();
    boolean byType = target.equals(DeclaredRule.ANY) || classes.ancestry(type).contains(target);
    return rule.by() == DeclaredRule.By.CODE ? target.equals(code.content()) : byType;
  }

  /** Whether every argument of the exception's constructor is known. */
  boolean isComplete() {
    return made != null && !made.calls().isEmpty() && made.calls().get(0).isKnown();
  }

  @Nullable Call base() {
    return made == null ? null : made.base();
  }

  boolean mayHaveCause() {
    Call base = base();
    return base == null || (!base.isKnown() && base.toString().contains("Throwable"));
  }

  String simpleName() {
    boolean anonymous = made != null && made.type().getSimpleName().isEmpty();
    String name = anonymous ? requireNonNull(made).type().getSuperclass().toString() : type;
    return name.replaceAll(".*[.$]\\d*", "");
  }

  @Override
  public String toString() {
    return (type.isEmpty() ? "a rule" : simpleName()) + " at " + place;
  }
}
