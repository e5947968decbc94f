package dev.mishap.tools;

import static java.util.Objects.requireNonNullElse;

import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.StringLiteralExpr;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** An application's error codes, in order, and what is wrong with them. */
final class Catalog {
  private record Use(Sighting sighting, Map<Fact, Value> facts) {
    Value get(Fact fact) {
      return facts.getOrDefault(fact, Value.none());
    }

    String origin() {
      return get(Fact.CODE) instanceof Value.Known code ? code.origin() : "";
    }

    String describe() {
      return (sighting.type().isEmpty() ? "a rule" : Types.simple(sighting.type()))
          + " at "
          + sighting.place();
    }
  }

  final Findings findings = new Findings();
  final List<CatalogEntry> entries = new ArrayList<>();
  private final Map<String, List<Use>> uses = new TreeMap<>();
  private final List<DeclaredRule> rules = new ArrayList<>();
  private final Types types;
  private final Evaluator evaluator;

  Catalog(SourceTree tree, PropertiesFiles files, Map<String, Setting> fromFiles) {
    tree.unreadable().values().forEach(findings::problem);
    types = new Types(tree, List.of());
    evaluator = new Evaluator(types);
    BuilderRules builder = new BuilderRules(tree, evaluator, findings);
    Map<String, Setting> settings = new TreeMap<>(fromFiles);
    settings.putAll(builder.settings);
    rules.addAll(builder.rules);
    rules.addAll(Setting.rules(settings));
    Setting language = settings.get("mishap.messages.language");
    Translations translations =
        new Translations(
            files, requireNonNullElse(language == null ? null : language.text(), "en"));

    new Sightings(tree, evaluator, builder).find(rules).forEach(this::add);
    for (DeclaredRule rule : rules) {
      if (rule.kind() == DeclaredRule.Kind.CODE) {
        mention(rule.target(), rule.place());
      } else if (rule.kind() == DeclaredRule.Kind.PREDICATE && !rule.facts().isEmpty()) {
        findings.note(rule.place() + ": only run time can tell which errors this rule changes");
      }
    }
    translations.codes(findings).forEach(this::mention);
    uses.forEach((code, all) -> entries.add(entry(code, all, translations)));
  }

  private void add(Sighting sighting) {
    Use use = new Use(sighting, sighting.decide(rules, types));
    if (use.get(Fact.CODE).orNull() instanceof String code) {
      uses.computeIfAbsent(code, c -> new ArrayList<>()).add(use);
    } else if (!(use.get(Fact.CODE) instanceof Value.None)) {
      findings.note("The code of " + use.describe() + " is known only at run time");
    }
  }

  private void mention(String code, String place) {
    if (!uses.containsKey(code)) {
      findings.note(place + ": no exception or rule was found that gives " + code);
      Sighting unseen = Sighting.unseen(Value.of(code), place, null);
      uses.put(code, List.of(new Use(unseen, unseen.decide(rules, types))));
    }
  }

  private CatalogEntry entry(String code, List<Use> all, Translations translations) {
    if (!code.matches("[\\w.-]{1,128}")) {
      findings.problem(
          "'"
              + code
              + "' at "
              + all.get(0).sighting.place()
              + " is not 1 to 128 letters, digits, dots, dashes and underscores");
    }
    for (Use use : all) {
      all.stream()
          .takeWhile(earlier -> earlier != use)
          .filter(earlier -> clash(earlier, use))
          .findFirst()
          .ifPresent(
              earlier ->
                  findings.problem(
                      code
                          + " is used twice: by "
                          + earlier.describe()
                          + " and by "
                          + use.describe()));
      checkRange(use, Fact.STATUS, "status", 400, 599);
      checkRange(use, Fact.EXIT_CODE, "exit code", 1, 255);
    }
    Function<Fact, Value> common =
        fact -> all.stream().map(use -> use.get(fact)).reduce(Value::merge).orElseThrow();
    return new CatalogEntry(
        code,
        common.apply(Fact.STATUS),
        common.apply(Fact.EXIT_CODE),
        common.apply(Fact.RETRY),
        all.stream()
            .map(use -> Types.simple(use.sighting.type()))
            .filter(type -> !type.isEmpty())
            .distinct()
            .sorted()
            .toList(),
        translations.of(
            code,
            new Translations.Wording(common.apply(Fact.TITLE), common.apply(Fact.MESSAGE)),
            findings));
  }

  /** One constant, subclass or rule may serve many throws, so long as they are the same error. */
  private boolean clash(Use a, Use b) {
    if (!a.origin().equals(b.origin()) && !inOverloads(a, b)) {
      return true;
    }
    boolean byRule = !a.get(Fact.CODE).equals(a.sighting.own().get(Fact.CODE));
    boolean oneRule =
        byRule
            && rules.stream().filter(rule -> rule.get(Fact.CODE).equals(a.get(Fact.CODE))).count()
                == 1
            && !b.get(Fact.CODE).equals(b.sighting.own().get(Fact.CODE));
    if (oneRule) {
      return false;
    }
    boolean related =
        types.ancestry(a.sighting.type()).contains(b.sighting.type())
            || types.ancestry(b.sighting.type()).contains(a.sighting.type())
            || inheritFromOne(a, b);
    return !related
        || Stream.of(Fact.STATUS, Fact.EXIT_CODE, Fact.RETRY)
            .anyMatch(
                fact ->
                    a.get(fact) instanceof Value.Known
                        && b.get(fact) instanceof Value.Known
                        && a.get(fact).merge(b.get(fact)) instanceof Value.Unknown);
  }

  private boolean inOverloads(Use a, Use b) {
    TypeDeclaration<?> type = types.declaration(a.sighting.type());
    return type != null
        && type.getConstructors().stream()
            .flatMap(constructor -> constructor.findAll(StringLiteralExpr.class).stream())
            .map(Source::spot)
            .toList()
            .containsAll(List.of(a.origin(), b.origin()));
  }

  private boolean inheritFromOne(Use a, Use b) {
    return types.ancestry(a.sighting.type()).stream()
        .filter(types.ancestry(b.sighting.type())::contains)
        .flatMap(ancestor -> evaluator.constructions.any(ancestor).stream())
        .anyMatch(
            instance ->
                evaluator
                    .calls
                    .invoke(instance, "errorCode", List.of(), Frame.TOP)
                    .equals(a.get(Fact.CODE)));
  }

  private void checkRange(Use use, Fact fact, String name, int least, int most) {
    if (use.get(fact).orNull() instanceof Integer n && (n < least || n > most)) {
      findings.problem(
          "The "
              + name
              + " of "
              + use.describe()
              + " is "
              + n
              + ", but must be from "
              + least
              + " to "
              + most);
    }
  }
}
