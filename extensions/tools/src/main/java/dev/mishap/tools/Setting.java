package dev.mishap.tools;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A setting's text, or null if only run time can tell, and where it is set. */
record Setting(@Nullable String text, String place) {

  /** Returns the rules among some settings. */
  static List<DeclaredRule> rules(Map<String, Setting> settings) {
    Map<String, DeclaredRule> rules = new LinkedHashMap<>();
    Pattern ruleKey = Pattern.compile("(mishap\\.(rule|code)\\.(.+))\\.([^.]+)");
    settings.forEach(
        (key, setting) -> {
          Matcher parts = ruleKey.matcher(key);
          if (parts.matches() && !parts.group(3).endsWith(".header")) {
            DeclaredRule.Kind kind =
                parts.group(2).equals("rule") ? DeclaredRule.Kind.TYPE : DeclaredRule.Kind.CODE;
            rules
                .computeIfAbsent(
                    parts.group(1),
                    k -> new DeclaredRule(kind, parts.group(3).replace('$', '.'), setting.place))
                .set(parts.group(4), setting.value(key, DeclaredRule.fold(parts.group(4))));
          }
        });
    return List.copyOf(rules.values());
  }

  private Value value(String key, String field) {
    if (text == null) {
      return Value.unknown();
    }
    String origin = place + " (" + key + ")";
    return switch (field) {
      case "status", "exitcode" -> {
        require(text.matches("\\d{1,9}"), key, "a number");
        yield Value.of(Integer.valueOf(text));
      }
      case "retry", "outage", "exposemessage", "discard", "stopworker" -> {
        require(text.matches("(?i)true|yes|on|1|false|no|off|0"), key, "true or false");
        yield Value.of(text.matches("(?i)true|yes|on|1"));
      }
      default -> new Value.Known(text, origin);
    };
  }

  private void require(boolean right, String key, String expected) {
    if (!right) {
      throw Refusal.input(place + ": " + key + " is '" + text + "', but must be " + expected);
    }
  }
}
