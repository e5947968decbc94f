package dev.mishap.internal.classify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.exception.HasErrorCode;
import dev.mishap.internal.incident.CallbackNames;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.settings.Assignment;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.settings.Spelling;
import dev.mishap.internal.snapshot.Causes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All rules, indexed by what they match. Filled while a Mishap is built, and only read after. */
public final class RuleBook {
  /** A rule with the name that the trail shows. */
  record Entry(String name, RuleDefinition rule, @Nullable Predicate<Throwable> test) {}

  /** A rule and the throwable that it matched. */
  record Match(Entry entry, Throwable exception) {}

  private final List<Entry> predicates = new ArrayList<>();
  private final Map<String, List<Entry>> byCode = new HashMap<>();
  private final Map<String, List<Entry>> byType = new HashMap<>();
  private final List<Entry> added = new ArrayList<>();
  private final Map<String, Assignment> classesInSettings = new LinkedHashMap<>(0);
  private boolean searchesCauses;
  private boolean hasVariables;

  /**
   * Takes the rules in the order of their strength.
   *
   * @throws IllegalArgumentException for a wrong rule, naming it
   */
  public RuleBook(List<String> skipped, List<DeclaredRule> declared, Settings settings) {
    for (String className : skipped) {
      skip(className);
    }
    for (String className : settings.list(Setting.LOG_SKIP)) {
      skip(className);
    }
    for (DeclaredRule rule : declared) {
      if (rule.match() instanceof Class<?> type) {
        addType(type.getName(), rule.rule());
      } else if (rule.match() instanceof String code) {
        addCode(code, rule.rule());
      } else {
        addPredicate(asPredicate(rule.match()), rule.rule());
      }
    }
    if (!settings.rules().isEmpty()) {
      RuleSettings.addTo(this, settings.rules());
    }
    if (settings.list(Setting.PRESETS).contains("clients")) {
      lookThroughRetries();
    }
  }

  /** These carry a call's last failure, which may be an exception that the user has a rule for. */
  private void lookThroughRetries() {
    RuleDefinition unwrap = new RuleDefinition();
    unwrap.translateWith(wrapper -> requireNonNullElse(wrapper.getCause(), wrapper));
    for (String wrapper :
        List.of(
            "org.springframework.cloud.client.circuitbreaker.NoFallbackAvailableException",
            "org.springframework.core.retry.RetryException",
            "reactor.core.Exceptions$RetryExhaustedException")) {
      if (!byType.containsKey(wrapper)) {
        add(byType, wrapper, entry("the clients preset", unwrap, null));
      }
    }
  }

  @SuppressWarnings("unchecked") // The builder's third kind of match.
  private static Predicate<Throwable> asPredicate(Object match) {
    return (Predicate<Throwable>) match;
  }

  void addType(String className, RuleDefinition rule) {
    add(byType, className, entry("rule for " + className, rule, null));
  }

  void addCode(String code, RuleDefinition rule) {
    add(byCode, code, entry("rule for code " + code, rule, null));
  }

  private void addPredicate(Predicate<Throwable> test, RuleDefinition rule) {
    predicates.add(entry("rule for a predicate (" + CallbackNames.of(test) + ")", rule, test));
  }

  private void skip(String className) {
    add(
        byType,
        className,
        entry("the skip list", new RuleDefinition().set(Field.LOG, false), null));
  }

  void noteClassInSettings(String className, Assignment assignment) {
    classesInSettings.put(className, assignment);
  }

  /** Returns the classes that rules in settings name, each with an assignment that names it. */
  public Map<String, Assignment> classesInSettings() {
    return classesInSettings;
  }

  /** Returns the code of a rule that seems meant for this code, if it has none itself, or null. */
  public @Nullable String misspeltCode(String code) {
    boolean ruled =
        byCode.containsKey(code) || (hasVariables && byCode.containsKey(Assignment.variable(code)));
    return ruled || byCode.isEmpty() ? null : Spelling.slipOf(code, byCode.keySet());
  }

  /** Says that some names are spelled as environment variables, which costs a second look-up. */
  void expectVariables() {
    hasVariables = true;
  }

  /** Returns the matching rules, strongest first. */
  List<Match> match(IncidentState incident) {
    List<Match> matches = new ArrayList<>(2);
    Throwable exception = incident.exception();
    boolean outage = Causes.isAuthenticationOutage(exception);
    collect(incident, exception, outage, matches);
    if (searchesCauses || outage) {
      List<Throwable> chain = Causes.chain(exception);
      for (Throwable cause : chain.subList(1, chain.size())) {
        List<Match> found = new ArrayList<>(0);
        collect(incident, cause, outage, found);
        for (Match match : found) {
          if (appliesToCauses(match.entry(), outage)
              && matches.stream().noneMatch(m -> m.entry() == match.entry())) {
            matches.add(match);
          }
        }
      }
    }
    return matches;
  }

  /**
   * The cause of an outage during authentication gets its rule only if that gives a server error. A
   * 404 for a name that the user store does not know would tell a stranger who has an account.
   */
  private static boolean appliesToCauses(Entry entry, boolean outage) {
    return entry.rule().searchesCauses() || (outage && entry.rule().givesServerError());
  }

  /** Returns the rules for a code that a handler or another rule gave. */
  List<Match> matchCode(String code, Throwable exception) {
    List<Match> matches = new ArrayList<>(0);
    find(byCode, code, exception, matches);
    return matches;
  }

  private void collect(
      IncidentState incident, Throwable exception, boolean outage, List<Match> matches) {
    for (Entry entry : predicates) {
      try {
        if ((exception == incident.exception() || appliesToCauses(entry, outage))
            && requireNonNull(entry.test()).test(exception)) {
          matches.add(new Match(entry, exception));
        }
      } catch (Throwable e) {
        incident.fault(entry.name(), e);
      }
    }
    if (!byCode.isEmpty() && exception instanceof HasErrorCode coded) {
      find(byCode, Guarded.ask(coded::errorCode, ""), exception, matches);
    }
    if (!byType.isEmpty()) {
      List<Class<?>> types = new ArrayList<>();
      for (Class<?> type = exception.getClass(); type != null; type = type.getSuperclass()) {
        types.add(type);
      }
      // The list grows as it is read, so the interfaces follow the classes, nearest first.
      for (int i = 0; i < types.size(); i++) {
        String name = types.get(i).getName();
        find(byType, name, exception, matches);
        // People write a nested class as Java source does. As a variable, both are spelled alike.
        if (name.indexOf('$') >= 0 && byType.containsKey(name.replace('$', '.'))) {
          for (Entry entry : byType.get(name.replace('$', '.'))) {
            matches.add(new Match(entry, exception));
          }
        }
        for (Class<?> implemented : types.get(i).getInterfaces()) {
          if (!types.contains(implemented)) {
            types.add(implemented);
          }
        }
      }
    }
  }

  private void find(
      Map<String, List<Entry>> index, String name, Throwable exception, List<Match> matches) {
    List<Entry> entries = index.getOrDefault(name, List.of());
    if (hasVariables && !Assignment.variable(name).equals(name)) {
      entries = new ArrayList<>(entries);
      entries.addAll(index.getOrDefault(Assignment.variable(name), List.of()));
      entries.sort(Comparator.comparingInt(added::indexOf));
    }
    for (Entry entry : entries) {
      matches.add(new Match(entry, exception));
    }
  }

  private Entry entry(String name, RuleDefinition rule, @Nullable Predicate<Throwable> test) {
    String fault = rule.fault();
    if (fault != null) {
      throw new IllegalArgumentException("The " + name + " is wrong: " + fault);
    }
    searchesCauses |= rule.searchesCauses();
    Entry entry = new Entry(name, rule, test);
    added.add(entry);
    return entry;
  }

  private static void add(Map<String, List<Entry>> index, String name, Entry entry) {
    List<Entry> entries = new ArrayList<>(index.getOrDefault(name, List.of()));
    entries.add(entry);
    index.put(name, entries);
  }
}
