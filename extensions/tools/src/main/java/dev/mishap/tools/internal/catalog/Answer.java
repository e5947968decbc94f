package dev.mishap.tools.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Rule;
import dev.mishap.port.DryRun;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.rules.ErrorFact;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** A code and its facts in each language. What differs from one throw to another is unknown. */
record Answer(StaticValue code, Map<String, Map<ErrorFact, StaticValue>> byLanguage) {
  StaticValue get(ErrorFact fact) {
    return requireNonNull(byLanguage.values().iterator().next().get(fact));
  }

  Answer merge(Answer other) {
    Map<String, Map<ErrorFact, StaticValue>> both = new LinkedHashMap<>();
    for (var theirs : other.byLanguage.entrySet()) {
      Map<ErrorFact, StaticValue> facts =
          new EnumMap<>(requireNonNull(byLanguage.get(theirs.getKey())));
      theirs.getValue().forEach((fact, value) -> facts.merge(fact, value, StaticValue::merge));
      both.put(theirs.getKey(), facts);
    }
    return new Answer(code.merge(other.code), both);
  }

  /**
   * Asks as a command, as a queue, and as an HTTP request in each language. The rules win over the
   * suggestion, and that wins over what the exception says.
   */
  static Answer ask(
      Mishap mishap, Throwable thrown, Set<String> languages, Consumer<Rule<?>> suggestion) {
    Consumer<Rule<?>> untitled = rule -> suggestion.accept(rule.title(ErrorFact.NO_TITLE));
    Outcome command = DryRun.of(Channel.Kind.CLI).suggest(untitled).ask(mishap, thrown);
    Outcome queue = DryRun.of(Channel.Kind.QUEUE).suggest(untitled).ask(mishap, thrown);
    Map<String, Map<ErrorFact, StaticValue>> byLanguage = new LinkedHashMap<>();
    String code = null;
    for (String language : languages) {
      Outcome http =
          DryRun.of(Channel.Kind.HTTP).language(language).suggest(untitled).ask(mishap, thrown);
      boolean hasBody = http.status() >= 400;
      Map<ErrorFact, StaticValue> facts = new EnumMap<>(ErrorFact.class);
      facts.put(ErrorFact.STATUS, StaticValue.of(http.status()));
      facts.put(ErrorFact.EXIT_CODE, StaticValue.of(command.exitCode()));
      facts.put(ErrorFact.RETRY, StaticValue.of(queue.action() == Action.RETRY));
      facts.put(
          ErrorFact.TITLE,
          StaticValue.of(
              hasBody && !http.title().equals(ErrorFact.NO_TITLE) ? http.title() : null));
      facts.put(ErrorFact.MESSAGE, StaticValue.of(hasBody ? http.publicMessage() : null));
      byLanguage.put(language, facts);
      code = http.code();
    }
    return new Answer(StaticValue.of(code), byLanguage);
  }
}
