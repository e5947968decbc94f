package dev.mishap.internal.classify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.incident.Field;
import dev.mishap.internal.settings.Assignment;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.settings.Spelling;
import dev.mishap.internal.settings.ValueType;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads rules from settings: {@code mishap.rule.<class>.<field>}, {@code mishap.code.<code>...}.
 */
public final class RuleSettings {
  private static final String SEARCH_CAUSES = "search-causes";
  private static final String HEADER = ".header.";

  /** What may follow a rule's class or code, headers apart. */
  public static final List<String> FIELDS = fieldNames();

  private record Target(boolean byCode, String name) {}

  private RuleSettings() {}

  static void addTo(RuleBook book, List<Assignment> assignments) {
    Map<Target, RuleDefinition> rules = new LinkedHashMap<>();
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
      if (byType != null) {
        book.noteClassInSettings(name, assignment);
      }
      // Moved to the end, so that the order is that of each rule's strongest source.
      RuleDefinition rule = requireNonNullElse(rules.remove(target), new RuleDefinition());
      rules.put(target, rule);
      try {
        set(rule, suffix, assignment.value());
      } catch (IllegalArgumentException e) {
        throw assignment.refuse(e);
      }
    }
    List<Map.Entry<Target, RuleDefinition>> strongestFirst = new ArrayList<>(rules.entrySet());
    Collections.reverse(strongestFirst);
    for (Map.Entry<Target, RuleDefinition> entry : strongestFirst) {
      if (entry.getKey().byCode()) {
        book.addCode(entry.getKey().name(), entry.getValue());
      } else {
        book.addType(entry.getKey().name(), entry.getValue());
      }
    }
  }

  private static List<String> fieldNames() {
    List<String> names = new ArrayList<>(List.of(SEARCH_CAUSES));
    for (Field field : Field.values()) {
      String name = field.settingName();
      if (name != null) {
        names.add(name);
      }
      for (Field.Switch choice : field.switches()) {
        names.add(choice.name());
      }
    }
    return List.copyOf(names);
  }

  private static @Nullable String suffix(String rest, boolean variable) {
    // The longest, since as a variable EXIT_CODE also ends with CODE.
    String longest = "";
    for (String field : FIELDS) {
      if (field.length() > longest.length()
          && rest.endsWith(variable ? Assignment.variable("." + field) : "." + field)) {
        longest = field;
      }
    }
    if (!longest.isEmpty()) {
      return "." + longest;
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

  private static void set(RuleDefinition rule, String suffix, String value) {
    String name = Text.fold(suffix);
    if (name.equals(Text.fold(SEARCH_CAUSES))) {
      rule.searchCauses(flag(value));
    } else if (!setField(rule, name, value)) {
      rule.header(suffix.substring(HEADER.length()), value);
    }
    String fault = rule.fault();
    if (fault != null) {
      throw new IllegalArgumentException(fault);
    }
  }

  /** Returns whether a field has a setting of this folded name. */
  private static boolean setField(RuleDefinition rule, String name, String value) {
    for (Field field : Field.values()) {
      String own = field.settingName();
      if (own != null && Text.fold(own).equals(name)) {
        rule.set(field, field.parse(value));
        return true;
      }
      for (Field.Switch choice : field.switches()) {
        if (Text.fold(choice.name()).equals(name)) {
          Object chosen = flag(value) ? choice.on() : choice.off();
          if (chosen != null) {
            rule.set(field, chosen);
          } else {
            rule.unset(field, choice.on());
          }
          return true;
        }
      }
    }
    return false;
  }

  private static boolean flag(String value) {
    return (Boolean) ValueType.FLAG.parse(value, List.of());
  }
}
