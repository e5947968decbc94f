package dev.mishap.tools;

import static java.util.Objects.requireNonNull;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Rule;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Asks a real Mishap what it makes of an exception, as a port would. */
record Probe(Channel.Kind kind, String language, Consumer<Rule<?>> suggestion) implements Channel {
  static final String NO_TITLE = "(no title)";

  /** A code and its facts in each language. What differs from one throw to another is unknown. */
  record Answer(Value code, Map<String, Map<Fact, Value>> byLanguage) {
    Value get(Fact fact) {
      return requireNonNull(byLanguage.values().iterator().next().get(fact));
    }

    Answer merge(Answer other) {
      Map<String, Map<Fact, Value>> both = new LinkedHashMap<>();
      for (var theirs : other.byLanguage.entrySet()) {
        Map<Fact, Value> facts = new EnumMap<>(requireNonNull(byLanguage.get(theirs.getKey())));
        theirs.getValue().forEach((fact, value) -> facts.merge(fact, value, Value::merge));
        both.put(theirs.getKey(), facts);
      }
      return new Answer(code.merge(other.code), both);
    }
  }

  /** The suggestion comes after the rules, and before what the exception says. */
  static Answer ask(
      Mishap mishap, Throwable thrown, Set<String> languages, Consumer<Rule<?>> suggestion) {
    Outcome command = mishap.handle(thrown, new Probe(Channel.Kind.CLI, "", suggestion));
    Outcome queue = mishap.handle(thrown, new Probe(Channel.Kind.QUEUE, "", suggestion));
    Map<String, Map<Fact, Value>> byLanguage = new LinkedHashMap<>();
    String code = null;
    for (String language : languages) {
      Outcome http = mishap.handle(thrown, new Probe(Channel.Kind.HTTP, language, suggestion));
      boolean hasBody = http.status() >= 400;
      Map<Fact, Value> facts = new EnumMap<>(Fact.class);
      facts.put(Fact.STATUS, Value.of(http.status()));
      facts.put(Fact.EXIT_CODE, Value.of(command.exitCode()));
      facts.put(Fact.RETRY, Value.of(queue.action() == Action.RETRY));
      facts.put(
          Fact.TITLE, Value.of(hasBody && !http.title().equals(NO_TITLE) ? http.title() : null));
      facts.put(Fact.MESSAGE, Value.of(hasBody ? http.publicMessage() : null));
      byLanguage.put(language, facts);
      code = http.code();
    }
    return new Answer(Value.of(code), byLanguage);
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
    suggestion.accept(rule.title(NO_TITLE));
  }
}
