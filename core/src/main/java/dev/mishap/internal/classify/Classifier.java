package dev.mishap.internal.classify;

import static java.util.Objects.requireNonNull;

import dev.mishap.Action;
import dev.mishap.Flow;
import dev.mishap.Rule;
import dev.mishap.exception.AccessException;
import dev.mishap.exception.DontLog;
import dev.mishap.exception.HasErrorCode;
import dev.mishap.exception.HasExitCode;
import dev.mishap.exception.HasFieldErrors;
import dev.mishap.exception.HasHeaders;
import dev.mishap.exception.HasHint;
import dev.mishap.exception.HasPublicMessage;
import dev.mishap.exception.HasRetry;
import dev.mishap.exception.HasStatus;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.IncidentDecisions;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** The built-in CLASSIFY handler: rules, then the channel, then what the exception says. */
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
    }
    applyCodeRules(incident, matches);
    askChannel(incident);
    askException(incident);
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

  private void askChannel(IncidentState incident) {
    try {
      RuleDefinition suggested = new RuleDefinition();
      incident.facts().channel().suggest(incident.exception(), fronts.front(suggested));
      suggested.offerTo(incident.decisions(), incident.exception(), "the port");
    } catch (Throwable e) {
      incident.fault("the port's suggestion", e);
    }
  }

  private static void askException(IncidentState incident) {
    Throwable exception = incident.exception();
    // The JDK's own cannot implement these interfaces, and asking would load them all.
    if (exception.getClass().getModule() == Object.class.getModule()) {
      return;
    }
    IncidentDecisions decisions = incident.decisions();
    if (exception instanceof HasStatus e) {
      ask(decisions, Field.STATUS, e::status);
    }
    if (exception instanceof HasExitCode e) {
      ask(decisions, Field.EXIT_CODE, e::exitCode);
    }
    if (exception instanceof HasErrorCode e) {
      ask(decisions, Field.CODE, e::errorCode);
    }
    if (exception instanceof HasRetry e) {
      ask(decisions, Field.QUEUE, () -> e.retriable() ? Action.RETRY : Action.DEAD_LETTER);
    }
    if (exception instanceof HasPublicMessage e) {
      ask(decisions, Field.MESSAGE, e::publicMessage);
    }
    if (exception instanceof HasFieldErrors e) {
      ask(decisions, Field.ERRORS, () -> List.copyOf(e.fieldErrors()));
    }
    if (exception instanceof HasHint e) {
      ask(decisions, Field.HINT, e::hint);
    }
    if (exception instanceof DontLog) {
      ask(decisions, Field.LOG, () -> false);
    }
    if (exception instanceof AccessException) {
      ask(decisions, Field.LEVEL, () -> Level.WARN);
    }
    if (exception instanceof HasHeaders e) {
      try {
        e.headers().forEach((name, value) -> decisions.header(name, value, "the exception"));
      } catch (Throwable thrown) {
        decisions.ignore(
            "asking for its headers threw " + thrown.getClass().getName(), "the exception");
      }
    }
  }

  private static void ask(
      IncidentDecisions decisions, Field field, Supplier<@Nullable Object> answer) {
    try {
      decisions.offer(field, answer.get(), "the exception");
    } catch (Throwable e) {
      decisions.ignore(
          "asking for its " + field.label() + " threw " + e.getClass().getName(), "the exception");
    }
  }
}
