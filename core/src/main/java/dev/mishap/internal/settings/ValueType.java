package dev.mishap.internal.settings;

import dev.mishap.internal.text.Property;
import dev.mishap.internal.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The forms that a setting's value can take. */
public enum ValueType {
  TEXT,
  FLAG,
  COUNT,
  SIZE,
  /** A size on disk, which may be more than an int holds. */
  LARGE_SIZE,
  DURATION,
  /** A duration that may be years. */
  LONG_DURATION,
  LIST,
  PAIRS,
  PATTERN,
  CHOICE;

  /**
   * Parses a value.
   *
   * @throws IllegalArgumentException saying what was expected
   */
  public Object parse(String text, List<String> choices) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (this == FLAG) {
      if (List.of("true", "yes", "on", "1").contains(lower)) {
        return true;
      }
      if (List.of("false", "no", "off", "0").contains(lower)) {
        return false;
      }
      throw new IllegalArgumentException("expected true or false");
    }
    if (this == COUNT) {
      return (int) scaled(lower, Map.of("", 1L), "a whole number");
    }
    if (this == SIZE || this == LARGE_SIZE) {
      long bytes =
          scaled(
              lower.replace("ib", "b"),
              Map.of("", 1L, "b", 1L, "kb", 1L << 10, "mb", 1L << 20, "gb", 1L << 30),
              "a size such as 512, 8KiB or 1MiB");
      if (this == SIZE) {
        return (int) bytes;
      }
      return bytes;
    }
    if (this == DURATION || this == LONG_DURATION) {
      return Duration.ofMillis(
          lower.equals("0")
              ? 0
              : scaled(
                  lower,
                  Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L),
                  this == DURATION
                      ? "a duration such as 250ms, 5s or 1m"
                      : "a duration such as 12h or 30d"));
    }
    if (this == LIST) {
      return items(text);
    }
    if (this == PAIRS) {
      Map<String, String> pairs = new LinkedHashMap<>();
      for (String[] pair : pairs(text)) {
        pairs.put(pair[0], pair[1]);
      }
      return pairs;
    }
    if (this == PATTERN) {
      try {
        return text.isEmpty() ? List.of() : List.of(Pattern.compile(text));
      } catch (PatternSyntaxException e) {
        throw new IllegalArgumentException(
            "expected a regular expression: " + e.getDescription(), e);
      }
    }
    return this == CHOICE ? choice(text, choices) : text;
  }

  private static String choice(String text, List<String> choices) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (!choices.contains(lower)) {
      throw new IllegalArgumentException(
          "expected one of "
              + String.join(", ", choices)
              + ". Did you mean "
              + Spelling.nearest(lower, choices)
              + "?");
    }
    return lower;
  }

  /** Splits at commas. The items may be quoted, and the whole may be in brackets. */
  static List<String> items(String text) {
    boolean bracketed = text.startsWith("[") && text.indexOf(']') == text.length() - 1;
    List<String> items = new ArrayList<>();
    for (String item : Text.split(bracketed ? text.substring(1, text.length() - 1) : text, ',')) {
      String bare = Property.unquote(Property.strip(item));
      if (!bare.isEmpty()) {
        items.add(bare);
      }
    }
    return List.copyOf(items);
  }

  /** Returns each pair as its name and its value. */
  static List<String[]> pairs(String text) {
    List<String[]> pairs = new ArrayList<>();
    for (String pair : items(text)) {
      int equals = pair.indexOf('=');
      if (equals < 1) {
        throw new IllegalArgumentException("expected name=value pairs, separated by commas");
      }
      pairs.add(
          new String[] {
            Property.unquote(Property.strip(pair.substring(0, equals))),
            Property.unquote(Property.strip(pair.substring(equals + 1)))
          });
    }
    return pairs;
  }

  private long scaled(String text, Map<String, Long> units, String expected) {
    int digits = 0;
    while (digits < text.length() && text.charAt(digits) >= '0' && text.charAt(digits) <= '9') {
      digits++;
    }
    Long unit = units.get(text.substring(digits).strip());
    if (digits == 0 || digits > 10 || unit == null) {
      throw new IllegalArgumentException("expected " + expected);
    }
    long count = Long.parseLong(text.substring(0, digits));
    if (count > (this == LARGE_SIZE || this == LONG_DURATION ? 1L << 43 : 1L << 30) / unit) {
      throw new IllegalArgumentException("it is too large");
    }
    return count * unit;
  }
}
