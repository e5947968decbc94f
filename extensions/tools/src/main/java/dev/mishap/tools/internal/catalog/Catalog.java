package dev.mishap.tools.internal.catalog;

import dev.mishap.Mishap;
import dev.mishap.Rule;
import dev.mishap.tools.internal.evaluate.ApplicationClasses;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.io.ToolException;
import dev.mishap.tools.internal.rules.DeclaredRule;
import dev.mishap.tools.internal.rules.DeclaredRule.By;
import dev.mishap.tools.internal.rules.DeclaredRule.Step;
import dev.mishap.tools.internal.rules.ErrorFact;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * An application's error codes, and the problems and notes found with them. For each place where an
 * error arises, it makes a sample exception and asks a real Mishap how it would answer.
 */
final class Catalog {
  final Set<String> problems = new TreeSet<>();
  final Set<String> notes = new TreeSet<>();
  final Map<String, CodeUses> codes = new TreeMap<>();
  private final ConstantEvaluator evaluator;
  private final ApplicationClasses classes;
  private final List<DeclaredRule> rules;
  private final MessageFiles messages;

  Catalog(ConstantEvaluator evaluator, List<DeclaredRule> rules, MessageFiles messages) {
    this.evaluator = evaluator;
    this.rules = rules;
    this.messages = messages;
    classes = evaluator.classes();
    problems.addAll(classes.sources().unreadable().values());
    notes.addAll(messages.notes);
  }

  void fill(Mishap mishap) {
    var sites = new ErrorSiteFinder(classes.sources(), evaluator, rules).find();
    sites.forEach(site -> add(site, mishap));
    Map<String, String> mentioned = new TreeMap<>(messages.codes);
    for (DeclaredRule rule : rules) {
      mentioned.putAll(rule.by() == By.CODE ? Map.of(rule.target(), rule.place()) : Map.of());
      boolean typed = rule.by() == By.TYPE;
      boolean tried = typed && sites.stream().anyMatch(s -> s.isMatchedBy(rule, classes));
      for (Step code : rule.steps("code")) {
        boolean listed = code.value().content() instanceof String given && codes.containsKey(given);
        boolean sure = !classes.compiled() && typed && rule.certain() && code.certain();
        if (sure && (!tried || classes.element(rule.target()) == null)) {
          add(new ErrorSite(rule.target(), rule.place(), StaticValue.NONE, null, null), mishap);
        } else if (classes.compiled() ? !tried && !listed : !sure) {
          add(new ErrorSite("", rule.place(), code.value(), null, rule), mishap);
        }
      }
      if (!classes.compiled() && rule.steps().contains(DeclaredRule.UNREADABLE)) {
        notes.add(rule.place() + ": this rule cannot be read without running it");
      } else if (!classes.compiled() && !rule.certain() && !rule.facts(step -> true).isEmpty()) {
        notes.add(rule.place() + ": only run time can tell which errors this rule changes");
      }
    }
    mentioned.keySet().removeAll(codes.keySet());
    for (var code : mentioned.entrySet()) {
      notes.add(code.getValue() + ": no exception or rule was found that gives " + code.getKey());
      add(new ErrorSite("", code.getValue(), StaticValue.of(code.getKey()), null, null), mishap);
    }
  }

  private void add(ErrorSite site, Mishap mishap) {
    Answer usual;
    Answer answer;
    try {
      usual = ask(mishap, site, 0);
      answer = usual.merge(ask(mishap, site, 1));
    } catch (ClassNotFoundException e) {
      throw ToolException.input(e.getMessage() + " is not on the --class-path; compile it first");
    } catch (UnsupportedOperationException e) {
      throw ToolException.unsuitableJdk(
          "has no sun.reflect.ReflectionFactory, without which there can be no catalog; run this with a full JDK");
    } catch (ReflectiveOperationException | IllegalArgumentException | LinkageError e) {
      if (site.type().isEmpty()) {
        throw new IllegalStateException(e);
      }
      // The exception cannot be made, so try its class without its state, and then its code alone.
      String type = site.made() == null ? "" : site.type();
      add(new ErrorSite(type, site.place(), site.code(), null, site.first()), mishap);
      return;
    }
    if (site.code().content() instanceof String own && !own.matches("[\\w.-]{1,128}")) {
      String form = "'%s' at %s is not 1 to 128 letters, digits, dots, dashes and underscores";
      problems.add(form.formatted(own, site.place()));
    } else if (answer.code().content() instanceof String code) {
      UncertainFacts uncertain = new UncertainFacts(site, classes, rules);
      Set<ErrorFact> uncertainFacts = uncertain.byRules(code);
      for (var language : answer.byLanguage().entrySet()) {
        var open =
            uncertainFacts.stream().filter(f -> !messages.decides(language.getKey(), code, f));
        open.forEach(fact -> language.getValue().put(fact, StaticValue.UNKNOWN));
      }
      CodeUses uses = codes.computeIfAbsent(code, c -> new CodeUses(c, new ArrayList<>()));
      uses.add(site, answer, rules, classes).ifPresent(problems::add);
      // A title that a framework gives is just the status's standard phrase, which needs no
      // translation.
      boolean titled =
          usual.get(ErrorFact.TITLE).content() != null
              && !uncertain.afterRules().contains(ErrorFact.TITLE);
      problems.addAll(messages.missing(code, "title", titled));
      problems.addAll(
          messages.missing(code, "detail", usual.get(ErrorFact.MESSAGE).content() != null));
      checkRange(site, "status", 400, 599);
      checkRange(site, "exitCode", 1, 255);
    }
    if (!answer.code().known() || (!site.code().known() && !classes.compiled())) {
      notes.add("The code of " + site + " is known only at run time");
    }
  }

  private Answer ask(Mishap mishap, ErrorSite site, int variant)
      throws ReflectiveOperationException {
    Throwable thrown = new SampleExceptions(evaluator, classes, variant).make(site);
    Set<ErrorFact> open = new UncertainFacts(site, classes, rules).afterRules();
    Consumer<Rule<?>> suggestion =
        rule -> {
          open.forEach(fact -> fact.suggest(rule, variant));
          Stream.ofNullable(site.first()).forEach(first -> first.replay(rule));
        };
    return Answer.ask(mishap, thrown, messages.languages, suggestion);
  }

  /**
   * Reports an exception whose status or exit code is out of range. Mishap ignores such a value,
   * which is rarely what its author meant.
   */
  private void checkRange(ErrorSite site, String accessor, int least, int most) {
    var made = site.made();
    StaticValue own =
        made == null
            ? StaticValue.NONE
            : evaluator.ask(made, accessor, ConstantEvaluator.Frame.TOP);
    if (own.content() instanceof Integer n && (n < least || n > most)) {
      String form = "The %s of %s is %d, but must be from %d to %d";
      problems.add(form.formatted(accessor, site, n, least, most));
    }
  }
}
