package dev.mishap.internal.classify;

import dev.mishap.internal.text.Property;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of a message file, with its {@code {name}} placeholders. */
final class MessagePattern {
  /** MessageFormat's way to write one apostrophe. On its own, '' may mean an empty string. */
  private static final Pattern DOUBLED =
      Pattern.compile(
          "(?<=[\\p{L}}])''(?!')|(?<!['\\\\])''(?=[\\p{L}{]|\\\\u)|(?<=\\\\u\\p{XDigit}{4})''(?!')");

  /** The placeholders of MessageFormat, Mustache and printf. */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "\\{\\d+}|\\{\\w+ *, *[a-z]+[,}]|\\{\\{ *\\w+ *}}|(?<![\\w%])%(\\d\\$)?[sd]\\b");

  private MessagePattern() {}

  /** Returns an entry's pattern, and adds a warning for what will not be shown as it was meant. */
  static String read(Property entry, List<String> warnings) throws IOException {
    String typed = DOUBLED.matcher(entry.typed()).replaceAll("'");
    String pattern = new Property(entry.key(), typed, entry.line()).prose(warnings);
    Matcher foreign = FOREIGN.matcher(pattern);
    if (foreign.find()) {
      warnings.add(
          entry.where()
              + " has the placeholder "
              + foreign.group()
              + "; write the name of a context value in single braces, such as {id}");
    }
    return pattern;
  }

  /**
   * One pass, so that a value is never read as a pattern. A name without a value stays as it is,
   * and is added to the list.
   */
  static String fill(String pattern, Map<String, ?> context, List<String> unfilled) {
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (int close = pattern.indexOf('}'); close >= 0; close = pattern.indexOf('}', close + 1)) {
      int open = pattern.lastIndexOf('{', close);
      if (open >= done) {
        String name = pattern.substring(open + 1, close);
        Object value = context.get(context.containsKey(name) ? name : name.strip());
        if (value != null) {
          out.append(pattern, done, open).append(value);
          done = close + 1;
        } else if (!context.containsKey(name)) {
          unfilled.add(name);
        }
      }
    }
    return out.append(pattern, done, pattern.length()).toString();
  }
}
