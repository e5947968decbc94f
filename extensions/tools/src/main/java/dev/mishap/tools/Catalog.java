package dev.mishap.tools;

import dev.mishap.Mishap;
import dev.mishap.Rule;
import dev.mishap.tools.DeclaredRule.By;
import dev.mishap.tools.DeclaredRule.Step;
import dev.mishap.tools.Probe.Answer;
import dev.mishap.tools.Sightings.Sighting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An application's error codes, as a real Mishap answers them, and what is wrong with them. */
final class Catalog {
  final Set<String> problems = new TreeSet<>();
  final Set<String> notes = new TreeSet<>();
  final Map<String, CodeUses> codes = new TreeMap<>();
  private final Evaluator evaluator;
  private final ApplicationClasses classes;
  private final List<DeclaredRule> rules;
  private final MessageFiles messages;

  Catalog(Evaluator evaluator, List<DeclaredRule> rules, MessageFiles messages) {
    this.evaluator = evaluator;
    this.rules = rules;
    this.messages = messages;
    classes = evaluator.classes;
    problems.addAll(classes.sources.unreadable.values());
    notes.addAll(messages.notes);
  }

  void fill(Mishap mishap) {
    var sightings = new Sightings(classes.sources, evaluator, rules).find();
    sightings.forEach(sighting -> add(sighting, mishap));
    Map<String, String> mentioned = new TreeMap<>(messages.codes);
    for (DeclaredRule rule : rules) {
      mentioned.putAll(rule.by() == By.CODE ? Map.of(rule.target(), rule.place()) : Map.of());
      boolean typed = rule.by() == By.TYPE;
      boolean tried = typed && sightings.stream().anyMatch(s -> s.isMatchedBy(rule, classes));
      for (Step code : rule.steps("code")) {
        boolean listed = code.value().content() instanceof String given && codes.containsKey(given);
        boolean sure = !classes.compiled && typed && rule.certain() && code.certain();
        if (sure && (!tried || classes.element(rule.target()) == null)) {
          add(new Sighting(rule.target(), rule.place(), Value.NONE, null, null), mishap);
        } else if (classes.compiled ? !tried && !listed : !sure) {
          add(new Sighting("", rule.place(), code.value(), null, rule), mishap);
        }
      }
      if (!classes.compiled && rule.steps().contains(DeclaredRule.UNREADABLE)) {
        notes.add(rule.place() + ": this rule cannot be read without running it");
      } else if (!classes.compiled && !rule.certain() && !rule.facts(step -> true).isEmpty()) {
        notes.add(rule.place() + ": only run time can tell which errors this rule changes");
      }
    }
    mentioned.keySet().removeAll(codes.keySet());
    for (var code : mentioned.entrySet()) {
      notes.add(code.getValue() + ": no exception or rule was found that gives " + code.getKey());
      add(new Sighting("", code.getValue(), Value.of(code.getKey()), null, null), mishap);
    }
  }

  private void add(Sighting sighting, Mishap mishap) {
    Answer usual;
    Answer answer;
    try {
      usual = ask(mishap, sighting, 0);
      answer = usual.merge(ask(mishap, sighting, 1));
    } catch (ClassNotFoundException e) {
      throw Refusal.input(e.getMessage() + " is not on the --class-path; compile it first");
    } catch (ReflectiveOperationException | IllegalArgumentException | LinkageError e) {
      if (sighting.type().isEmpty()) {
        throw new IllegalStateException(e);
      }
      // The exception cannot be made, so try its class without its state, and then its code alone.
      String type = sighting.made() == null ? "" : sighting.type();
      add(new Sighting(type, sighting.place(), sighting.code(), null, sighting.first()), mishap);
      return;
    }
    if (sighting.code().content() instanceof String own && !own.matches("[\\w.-]{1,128}")) {
      String form = "'%s' at %s is not 1 to 128 letters, digits, dots, dashes and underscores";
      problems.add(form.formatted(own, sighting.place()));
    } else if (answer.code().content() instanceof String code) {
      Doubts doubts = new Doubts(sighting, classes, rules);
      Set<Fact> doubted = doubts.byRules(code);
      for (var language : answer.byLanguage().entrySet()) {
        var open = doubted.stream().filter(f -> !messages.decides(language.getKey(), code, f));
        open.forEach(fact -> language.getValue().put(fact, Value.UNKNOWN));
      }
      CodeUses uses = codes.computeIfAbsent(code, c -> new CodeUses(c, new ArrayList<>()));
      uses.add(sighting, answer, rules, classes).ifPresent(problems::add);
      // A framework's title is only the status's phrase.
      boolean titled =
          usual.get(Fact.TITLE).content() != null && !doubts.afterRules().contains(Fact.TITLE);
      problems.addAll(messages.missing(code, "title", titled));
      problems.addAll(messages.missing(code, "detail", usual.get(Fact.MESSAGE).content() != null));
      checkRange(sighting, "status", 400, 599);
      checkRange(sighting, "exitCode", 1, 255);
    }
    if (!answer.code().known() || (!sighting.code().known() && !classes.compiled)) {
      notes.add("The code of " + sighting + " is known only at run time");
    }
  }

  private Answer ask(Mishap mishap, Sighting sighting, int variant)
      throws ReflectiveOperationException {
    Throwable thrown = new Specimens(evaluator, classes, variant).make(sighting);
    Set<Fact> open = new Doubts(sighting, classes, rules).afterRules();
    Consumer<Rule<?>> suggestion =
        rule -> {
          open.forEach(fact -> fact.suggest(rule, variant));
          Stream.ofNullable(sighting.first()).forEach(first -> first.replay(rule));
        };
    return Probe.ask(mishap, thrown, messages.languages, suggestion);
  }

  /** Mishap ignores such a value of an exception's, which is rarely what its author meant. */
  private void checkRange(Sighting sighting, String accessor, int least, int most) {
    var made = sighting.made();
    Value own = made == null ? Value.NONE : evaluator.ask(made, accessor, Evaluator.Frame.TOP);
    if (own.content() instanceof Integer n && (n < least || n > most)) {
      String form = "The %s of %s is %d, but must be from %d to %d";
      problems.add(form.formatted(accessor, sighting, n, least, most));
    }
  }
}
