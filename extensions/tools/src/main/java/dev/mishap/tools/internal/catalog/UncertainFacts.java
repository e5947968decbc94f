package dev.mishap.tools.internal.catalog;

import dev.mishap.exception.HasStatus;
import dev.mishap.tools.internal.evaluate.ApplicationClasses;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator;
import dev.mishap.tools.internal.rules.DeclaredRule;
import dev.mishap.tools.internal.rules.DeclaredRule.By;
import dev.mishap.tools.internal.rules.DeclaredRule.Step;
import dev.mishap.tools.internal.rules.ErrorFact;
import dev.mishap.tools.internal.source.SyntaxNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which facts of an error could differ in the running application from what the catalog's
 * Mishap answered.
 */
record UncertainFacts(ErrorSite site, ApplicationClasses classes, List<DeclaredRule> rules) {
  private static final String WEB = "(?s).*(ErrorResponse|StatusException|WebApplication|reason).*";

  /** Returns the facts that the exception or a framework may decide where no rule does. */
  Set<ErrorFact> afterRules() {
    StringBuilder kinds = new StringBuilder();
    for (String name : classes.ancestry(site.type())) {
      addAnnotations(classes.sources().declaration(classes.element(name)), kinds.append(name));
    }
    Set<ErrorFact> facts =
        new HashSet<>(
            ErrorFact.setBy(kinds.toString().matches(WEB) || causeMayDecide() ? "redirect" : ""));
    if (hasUnknownConstructor()) {
      facts.addAll(
          List.of(ErrorFact.STATUS, ErrorFact.EXIT_CODE, ErrorFact.RETRY, ErrorFact.MESSAGE));
    } else if (kinds.indexOf("ResponseStatus") >= 0) {
      facts.add(ErrorFact.STATUS);
    }
    if (kinds.indexOf("ExitCodeGenerator") >= 0 || classes.mapsExitCodes()) {
      facts.add(ErrorFact.EXIT_CODE);
    }
    return facts;
  }

  /** Spring takes the status of a cause, unless the exception has one of its own. */
  private boolean causeMayDecide() {
    return site.mayHaveCause()
        && !classes.ancestry(site.type()).contains(HasStatus.class.getName())
        && classes.usesSpringWeb();
  }

  /** Spring also honours the annotations of annotations. */
  private void addAnnotations(@Nullable SyntaxNode type, StringBuilder all) {
    for (SyntaxNode annotation : type == null ? List.<SyntaxNode>of() : type.annotations()) {
      if (all.indexOf(annotation.tree().toString()) < 0) {
        addAnnotations(annotation.first().target(), all.append(annotation.tree()));
      }
    }
  }

  /**
   * Returns the facts that a rule may change at run time. The catalog's Mishap either lacked that
   * rule, or could not match it against the sample exception.
   */
  Set<ErrorFact> byRules(String code) {
    DeclaredRule first = site.first();
    Set<ErrorFact> uncertainFacts = new HashSet<>();
    for (DeclaredRule rule : rules) {
      // An error that such a predicate matches gets another code, so the rule cannot affect this
      // one.
      boolean renames = rule.by() == By.PREDICATE && rule.givesOtherCodeThan(code);
      if (rule == first) {
        uncertainFacts.addAll(rule.facts(s -> !s.certain() && !s.translates()));
      } else if (!renames && matches(rule, code)) {
        uncertainFacts.addAll(rule.facts(s -> !isApplied(rule, s) && !isOverruled(rule, s)));
        // The fields of the rule that gave this error reach Mishap only as a suggestion. This rule
        // wins over that here, but might not at run time.
        uncertainFacts.addAll(rule.facts(s -> first != null && !first.steps(s.field()).isEmpty()));
      } else if (!renames && mayMatch(rule)) {
        uncertainFacts.addAll(rule.facts(s -> !isOverruled(rule, s)));
      }
    }
    return uncertainFacts;
  }

  private boolean matches(DeclaredRule rule, String code) {
    boolean anyCode = rule.by() == By.CODE && !site.code().known() && !classes.compiled();
    return anyCode || rule.target().equals(code) || site.isMatchedBy(rule, classes);
  }

  private boolean isApplied(DeclaredRule rule, Step step) {
    boolean exact = rule.by() != By.FRAMEWORK && (!rule.inspects() || site.isComplete());
    boolean matchable = rule.by() != By.CODE || site.code().known();
    return classes.compiled() ? exact : rule.certain() && step.certain() && matchable;
  }

  /**
   * Whether a rule could match one of the exception's causes, or a superclass that the compiler
   * could not find.
   */
  private boolean mayMatch(DeclaredRule rule) {
    var same = rules.stream().filter(other -> other.target().equals(rule.target()));
    if (site.mayHaveCause() && same.anyMatch(r -> !r.steps("searchCauses").isEmpty())) {
      return true;
    } else if (rule.by() == By.CODE || !hasUnknownConstructor()) {
      return false;
    }
    // A rule for a code wins over those for types, unless another rule gave the code.
    return site.type().isEmpty()
        ? site.first() != null || rule.by() != By.TYPE
        : classes.sources().declaration(classes.element(rule.target())) == null;
  }

  /** Whether a predicate, or a rule for the exception's own class, certainly sets this field. */
  private boolean isOverruled(DeclaredRule rule, Step step) {
    String type = site.type();
    boolean missing = site.made() == null && classes.element(rule.target()) == null;
    boolean mayBeNearer = rule.target().equals(type) || (missing && !type.isEmpty());
    var own = rules.stream().filter(r -> r.certain() && r.target().equals(type));
    var strong =
        Stream.concat(own, Stream.ofNullable(site.first()).filter(r -> r.by() == By.PREDICATE));
    boolean set = strong.anyMatch(r -> r.steps(step.field()).stream().anyMatch(Step::certain));
    return set && rule.by() == By.TYPE && !mayBeNearer;
  }

  /** Whether the exception's constructors could not be followed up to a compiled superclass. */
  private boolean hasUnknownConstructor() {
    ConstantEvaluator.Call base = site.base();
    return base == null || classes.sources().declaration(base.constructor()) != null;
  }
}
