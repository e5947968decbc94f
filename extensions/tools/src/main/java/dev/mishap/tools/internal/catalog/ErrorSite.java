package dev.mishap.tools.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.mishap.tools.internal.evaluate.ApplicationClasses;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Call;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator.Instance;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.rules.DeclaredRule;
import org.jspecify.annotations.Nullable;

/**
 * One way in which an error arises.
 *
 * @param made null if nothing is known of the exception but its code
 * @param first the rule that translated to it or gave it its code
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
