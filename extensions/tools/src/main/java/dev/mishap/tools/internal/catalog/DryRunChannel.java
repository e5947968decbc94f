package dev.mishap.tools.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Rule;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.rules.ErrorFact;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A channel through which the catalog asks a real Mishap how it would answer an exception. Nothing
 * is logged or reported.
 */
record DryRunChannel(Channel.Kind kind, String language, Consumer<Rule<?>> suggestion)
    implements Channel {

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
  }

  /**
   * Asks as a command, as a queue, and as an HTTP request in each language. The rules win over the
   * suggestion, and that wins over what the exception says.
   */
  static Answer ask(
      Mishap mishap, Throwable thrown, Set<String> languages, Consumer<Rule<?>> suggestion) {
    Outcome command = mishap.handle(thrown, new DryRunChannel(Channel.Kind.CLI, "", suggestion));
    Outcome queue = mishap.handle(thrown, new DryRunChannel(Channel.Kind.QUEUE, "", suggestion));
    Map<String, Map<ErrorFact, StaticValue>> byLanguage = new LinkedHashMap<>();
    String code = null;
    for (String language : languages) {
      Outcome http =
          mishap.handle(thrown, new DryRunChannel(Channel.Kind.HTTP, language, suggestion));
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

  @Override
  public String name() {
    return "catalog";
  }

  @Override
  public boolean dryRun() {
    return true;
  }

  @Override
  public Format format() {
    return Format.NONE;
  }

  @Override
  public @Nullable String header(String name) {
    return name.equalsIgnoreCase("Accept-Language") ? language : null;
  }

  @Override
  public void suggest(Throwable exception, Rule<Throwable> rule) {
    suggestion.accept(rule.title(ErrorFact.NO_TITLE));
  }
}
