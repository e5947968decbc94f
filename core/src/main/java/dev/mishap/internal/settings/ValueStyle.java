package dev.mishap.internal.settings;

import dev.mishap.internal.text.Property;
import dev.mishap.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** How much of what stands after a key is its value. That depends on what the value may hold. */
enum ValueStyle {
  /** True or false. */
  FLAG,
  /** Numbers, names and addresses, of which quotes and comments can be no part. */
  WORDS,
  /** Files and folders, in which a backslash is a separator. */
  PATH,
  /** A regular expression. */
  PATTERN,
  /** Text for people, which may hold anything. */
  PROSE;

  /** The rules' fields, folded. They belong to a package above this; a test compares the two. */
  private static final List<String> RULE_FLAGS =
      List.of(
          "exposemessage",
          "retry",
          "outage",
          "discard",
          "stopworker",
          "log",
          "trace",
          "searchcauses");

  private static final List<String> RULE_PROSE = List.of("title", "message", "hint");

  static ValueStyle of(Assignment assignment, @Nullable Setting setting) {
    if (setting != null) {
      return setting.style();
    }
    String key = assignment.key();
    if (!assignment.isRule() || key.contains(".header.")) {
      return PROSE;
    }
    String field = Text.fold(key.substring(key.lastIndexOf(assignment.isVariable() ? '_' : '.')));
    if (RULE_FLAGS.contains(field) || key.endsWith("_EXPOSE_MESSAGE")) {
      return FLAG;
    }
    return RULE_PROSE.contains(field) ? PROSE : WORDS;
  }

  /** Returns a value that came from outside a file. Docker's env files pass quotes on. */
  String read(String value) {
    return this == PROSE || this == PATTERN ? value : Property.unquote(value);
  }

  /** Returns the value of a file's entry. */
  String read(Property entry, List<String> warnings) throws IOException {
    if (this == PROSE) {
      return entry.prose(warnings);
    }
    if (this == PATTERN) {
      entry.warnOfQuotesAndComments(warnings);
      return pattern(entry, warnings);
    }
    int comment = commentIn(entry.typed());
    if (comment < 0 || (this == PATH && new File(entry.path()).exists())) {
      return Property.unquote(this == PATH ? entry.path() : entry.value());
    }
    Property bare = new Property(entry.key(), entry.typed().substring(0, comment), entry.line());
    return Property.unquote(this == PATH ? bare.path() : bare.value());
  }

  private static String pattern(Property entry, List<String> warnings) throws IOException {
    String pattern = entry.pattern();
    try {
      Pattern.compile(pattern);
      return pattern;
    } catch (PatternSyntaxException e) {
      String dropped = entry.unescaped();
      if (!dropped.equals(pattern)) {
        warnings.add(entry.where() + " has a backslash that is dropped; write it as \\\\");
      }
      return dropped;
    }
  }

  /** Returns where a trailing comment begins, or -1. In a path, "Build #5" is a name. */
  private int commentIn(String typed) {
    boolean quoted = false;
    for (int i = 0; i < typed.length(); i++) {
      char c = typed.charAt(i);
      quoted ^= c == '"';
      boolean mark =
          this == PATH
              ? c == '#' && (i + 1 == typed.length() || !Character.isDigit(typed.charAt(i + 1)))
              : c == '#' || c == '!' || typed.startsWith("// ", i);
      if (mark && !quoted && (i == 0 ? c == '#' : Character.isWhitespace(typed.charAt(i - 1)))) {
        return i;
      }
    }
    return -1;
  }
}
