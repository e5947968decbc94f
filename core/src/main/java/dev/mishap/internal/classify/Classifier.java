package dev.mishap.internal.classify;

import static java.util.Objects.requireNonNull;

import dev.mishap.Flow;
import dev.mishap.Rule;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The built-in CLASSIFY step that applies the rules. */
public final class Classifier implements Step {
  private final RuleBook rules;
  private final RuleFronts fronts;

  public Classifier(RuleBook rules, RuleFronts fronts) {
    this.rules = rules;
    this.fronts = fronts;
  }

  @Override
  public Flow run(IncidentState incident) {
    List<RuleBook.Entry> translated = new ArrayList<>(0);
    List<RuleBook.Match> matches = rules.match(incident);
    while (translate(incident, matches, translated)) {
      matches = rules.match(incident);
    }
    applyCodeRules(incident, List.of());
    for (RuleBook.Match match : matches) {
      apply(incident, match);
      incident.decisions().ruleMatched(match.exception());
    }
    applyCodeRules(incident, matches);
    incident.decisions().startSuggestions();
    return Flow.CONTINUE;
  }

  /** Each rule translates once at most, so two rules cannot pass an exception back and forth. */
  private boolean translate(
      IncidentState incident, List<RuleBook.Match> matches, List<RuleBook.Entry> used) {
    for (RuleBook.Match match : matches) {
      Function<? super Throwable, ? extends Throwable> translator =
          match.entry().rule().translator();
      if (translator != null && !used.contains(match.entry())) {
        used.add(match.entry());
        try {
          Throwable replacement =
              requireNonNull(translator.apply(match.exception()), "translation");
          apply(incident, match);
          incident.replace(replacement, match.entry().name());
          return true;
        } catch (Throwable e) {
          incident.fault(match.entry().name(), e);
        }
      }
    }
    return false;
  }

  private void applyCodeRules(IncidentState incident, List<RuleBook.Match> applied) {
    String code = incident.code();
    if (code != null) {
      for (RuleBook.Match match : rules.matchCode(code, incident.exception())) {
        if (applied.stream().noneMatch(done -> done.entry() == match.entry())) {
          apply(incident, match);
        }
      }
    }
  }

  private void apply(IncidentState incident, RuleBook.Match match) {
    RuleDefinition rule = match.entry().rule();
    String name = match.entry().name();
    rule.offerTo(incident.decisions(), match.exception(), name);
    BiConsumer<? super Throwable, Rule<Throwable>> computation = rule.computation();
    if (computation != null) {
      try {
        RuleDefinition computed = new RuleDefinition();
        computation.accept(match.exception(), fronts.front(computed));
        computed.offerTo(incident.decisions(), match.exception(), name);
      } catch (Throwable e) {
        incident.fault(name, e);
      }
    }
  }

  /** Applies the rules for a code that is given after this step has run. */
  public void applyCodeRules(String code, IncidentState incident) {
    rules.matchCode(code, incident.exception()).forEach(match -> apply(incident, match));
  }
}
