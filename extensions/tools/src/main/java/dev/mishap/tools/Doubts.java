package dev.mishap.tools;

import dev.mishap.exception.HasStatus;
import dev.mishap.tools.DeclaredRule.By;
import dev.mishap.tools.DeclaredRule.Step;
import dev.mishap.tools.Sightings.Sighting;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says which of Mishap's answers for a sighting could differ in the running application. */
record Doubts(Sighting sighting, ApplicationClasses classes, List<DeclaredRule> rules) {
  private static final String WEB = "(?s).*(ErrorResponse|StatusException|WebApplication|reason).*";

  /** Returns the facts that the exception or a framework may decide where no rule does. */
  Set<Fact> afterRules() {
    StringBuilder kinds = new StringBuilder();
    for (String name : classes.ancestry(sighting.type())) {
      addAnnotations(classes.sources.declaration(classes.element(name)), kinds.append(name));
    }
    Set<Fact> facts =
        new HashSet<>(
            Fact.setBy(kinds.toString().matches(WEB) || causeMayDecide() ? "redirect" : ""));
    if (isOutOfSight()) {
      facts.addAll(List.of(Fact.STATUS, Fact.EXIT_CODE, Fact.RETRY, Fact.MESSAGE));
    } else if (kinds.indexOf("ResponseStatus") >= 0) {
      facts.add(Fact.STATUS);
    }
    if (kinds.indexOf("ExitCodeGenerator") >= 0 || classes.mapsExitCodes) {
      facts.add(Fact.EXIT_CODE);
    }
    return facts;
  }

  /** Spring takes the status of a cause, unless the exception has one of its own. */
  private boolean causeMayDecide() {
    return sighting.mayHaveCause()
        && !classes.ancestry(sighting.type()).contains(HasStatus.class.getName())
        && classes.usesSpringWeb;
  }

  /** Spring also honours the annotations of annotations. */
  private void addAnnotations(@Nullable Node type, StringBuilder all) {
    for (Node annotation : type == null ? List.<Node>of() : type.annotations()) {
      if (all.indexOf(annotation.tree().toString()) < 0) {
        addAnnotations(annotation.first().target(), all.append(annotation.tree()));
      }
    }
  }

  /** Returns the facts that a rule may set which Mishap did not have, or could not match. */
  Set<Fact> byRules(String code) {
    DeclaredRule first = sighting.first();
    Set<Fact> doubted = new HashSet<>();
    for (DeclaredRule rule : rules) {
      // Whatever such a predicate matches gets another code.
      boolean renames = rule.by() == By.PREDICATE && rule.givesOtherCodeThan(code);
      if (rule == first) {
        doubted.addAll(rule.facts(s -> !s.certain() && !s.translates()));
      } else if (!renames && matches(rule, code)) {
        doubted.addAll(rule.facts(s -> !isApplied(rule, s) && !isOverruled(rule, s)));
        // The first rule's fields reach Mishap as a suggestion, which this one wins over.
        doubted.addAll(rule.facts(s -> first != null && !first.steps(s.field()).isEmpty()));
      } else if (!renames && mayMatch(rule)) {
        doubted.addAll(rule.facts(s -> !isOverruled(rule, s)));
      }
    }
    return doubted;
  }

  private boolean matches(DeclaredRule rule, String code) {
    boolean anyCode = rule.by() == By.CODE && !sighting.code().known() && !classes.compiled;
    return anyCode || rule.target().equals(code) || sighting.isMatchedBy(rule, classes);
  }

  private boolean isApplied(DeclaredRule rule, Step step) {
    boolean exact = rule.by() != By.FRAMEWORK && (!rule.inspects() || sighting.isComplete());
    boolean matchable = rule.by() != By.CODE || sighting.code().known();
    return classes.compiled ? exact : rule.certain() && step.certain() && matchable;
  }

  /** Whether a rule could match a cause, or a class of the exception that is out of sight. */
  private boolean mayMatch(DeclaredRule rule) {
    var same = rules.stream().filter(other -> other.target().equals(rule.target()));
    if (sighting.mayHaveCause() && same.anyMatch(r -> !r.steps("searchCauses").isEmpty())) {
      return true;
    } else if (rule.by() == By.CODE || !isOutOfSight()) {
      return false;
    }
    // A rule for a code wins over those for types, unless another rule gave the code.
    return sighting.type().isEmpty()
        ? sighting.first() != null || rule.by() != By.TYPE
        : classes.sources.declaration(classes.element(rule.target())) == null;
  }

  /** Whether a predicate, or a rule for the exception's own class, certainly sets this field. */
  private boolean isOverruled(DeclaredRule rule, Step step) {
    String type = sighting.type();
    boolean missing = sighting.made() == null && classes.element(rule.target()) == null;
    boolean mayBeNearer = rule.target().equals(type) || (missing && !type.isEmpty());
    var own = rules.stream().filter(r -> r.certain() && r.target().equals(type));
    var strong =
        Stream.concat(own, Stream.ofNullable(sighting.first()).filter(r -> r.by() == By.PREDICATE));
    boolean set = strong.anyMatch(r -> r.steps(step.field()).stream().anyMatch(Step::certain));
    return set && rule.by() == By.TYPE && !mayBeNearer;
  }

  private boolean isOutOfSight() {
    Evaluator.Call base = sighting.base();
    return base == null || classes.sources.declaration(base.constructor()) != null;
  }
}
