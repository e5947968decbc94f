package dev.mishap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.settings.Assignment;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.settings.Spelling;
import dev.mishap.internal.settings.ValueType;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Reads rules from settings: {@code mishap.rule.<class>.<field>}, {@code mishap.code.<code>...}.
 */
final class RuleSettings {
  /** A name that ends with another comes before it. */
  static final List<String> FIELDS =
      List.of(
          "status",
          "exit-code",
          "code",
          "type",
          "title",
          "expose-message",
          "message",
          "hint",
          "redirect",
          "forward",
          "retry",
          "attempts",
          "max-backoff",
          "backoff",
          "discard",
          "stop-worker",
          "log",
          "level",
          "trace",
          "search-causes");

  private static final String HEADER = ".header.";

  private record Target(boolean byCode, String name) {}

  private RuleSettings() {}

  static void addTo(RuleBook book, List<Assignment> assignments) {
    Map<Target, Rule<Object>> rules = new LinkedHashMap<>();
    // Weakest source first, so that a stronger one overwrites it.
    for (int i = assignments.size() - 1; i >= 0; i--) {
      Assignment assignment = assignments.get(i);
      String byType = assignment.after(Settings.RULE);
      String rest = byType != null ? byType : requireNonNull(assignment.after(Settings.CODE_RULE));
      String suffix = suffix(rest, assignment.isVariable());
      if (suffix == null) {
        int dot = assignment.key().lastIndexOf(assignment.isVariable() ? '_' : '.') + 1;
        assignment.unknown(
            assignment.key().substring(0, dot)
                + Spelling.nearest(assignment.key().substring(dot), FIELDS));
        continue;
      }
      if (assignment.isVariable()) {
        book.expectVariables();
      }
      String name = rest.substring(0, rest.length() - suffix.length());
      Target target = new Target(byType == null, name);
      // Moved to the end, so that the order is that of each rule's strongest source.
      Rule<Object> rule = requireNonNullElse(rules.remove(target), new Rule<>());
      rules.put(target, rule);
      try {
        set(rule, suffix, assignment.value());
      } catch (IllegalArgumentException e) {
        throw assignment.refuse(e);
      }
    }
    List<Map.Entry<Target, Rule<Object>>> strongestFirst = new ArrayList<>(rules.entrySet());
    Collections.reverse(strongestFirst);
    for (Map.Entry<Target, Rule<Object>> entry : strongestFirst) {
      if (entry.getKey().byCode()) {
        book.addCode(entry.getKey().name(), entry.getValue());
      } else {
        book.addType(entry.getKey().name(), entry.getValue());
      }
    }
  }

  private static @Nullable String suffix(String rest, boolean variable) {
    for (String field : FIELDS) {
      if (rest.endsWith(variable ? Assignment.variable("." + field) : "." + field)) {
        return "." + field;
      }
    }
    int dot = rest.lastIndexOf('.');
    if (dot > 0 && rest.substring(0, dot + 1).endsWith(HEADER)) {
      return rest.substring(dot + 1 - HEADER.length());
    }
    for (String field : FIELDS) {
      if (dot > 0 && Text.fold(field).equals(Text.fold(rest.substring(dot)))) {
        return rest.substring(dot);
      }
    }
    return null;
  }

  private static void set(Rule<Object> rule, String suffix, String value) {
    switch (Text.fold(suffix)) {
      case "status" -> rule.status(number(value));
      case "exitcode" -> rule.exitCode(number(value));
      case "code" -> rule.code(value);
      case "type" -> rule.type(value);
      case "title" -> rule.title(value);
      case "message" -> rule.message(value);
      case "exposemessage" -> rule.set(Field.MESSAGE, flag(value) ? Rule.OWN_MESSAGE : "");
      case "hint" -> rule.hint(value);
      case "redirect" -> rule.redirect(value);
      case "forward" -> rule.forward(value);
      case "retry" -> rule.retry(flag(value));
      case "attempts" -> rule.attempts(number(value));
      case "backoff" -> rule.set(Field.BACKOFF, ValueType.DURATION.parse(value, List.of()));
      case "maxbackoff" -> rule.set(Field.MAX_BACKOFF, ValueType.DURATION.parse(value, List.of()));
      case "discard" -> action(rule, Action.DISCARD, flag(value));
      case "stopworker" -> action(rule, Action.STOP, flag(value));
      case "log" -> rule.log(flag(value));
      case "trace" -> rule.trace(flag(value));
      case "searchcauses" -> rule.searchCauses = flag(value);
      case "level" -> {
        Object level =
            ValueType.CHOICE.parse(value, List.of("error", "warn", "info", "debug", "trace"));
        rule.level(Level.valueOf(level.toString().toUpperCase(Locale.ROOT)));
      }
      default -> rule.header(suffix.substring(HEADER.length()), value);
    }
    String fault = rule.fault();
    if (fault != null) {
      throw new IllegalArgumentException(fault);
    }
  }

  private static void action(Rule<Object> rule, Action action, boolean on) {
    if (on) {
      rule.set(Field.QUEUE, action);
    } else {
      rule.values.remove(Field.QUEUE, action);
    }
  }

  private static int number(String value) {
    return (Integer) ValueType.COUNT.parse(value, List.of());
  }

  private static boolean flag(String value) {
    return (Boolean) ValueType.FLAG.parse(value, List.of());
  }
}
