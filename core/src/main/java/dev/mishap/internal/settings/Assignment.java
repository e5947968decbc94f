package dev.mishap.internal.settings;

import dev.mishap.internal.text.Text;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One key and value, as someone wrote them.
 *
 * @param origin where it was written, for error messages
 * @param ambient whether it came from the environment or a system property, which other programs
 *     share, so that an unknown key only warns
 */
public record Assignment(String key, String value, String origin, boolean ambient) {
  static final String BUILDER = "Mishap.Builder";

  /** Returns the error for a bad value. */
  public IllegalArgumentException refuse(IllegalArgumentException why) {
    return new IllegalArgumentException(
        Text.line(
            origin
                + ": "
                + key
                + " cannot be \""
                + Text.cut(value, 100)
                + "\": "
                + why.getMessage()),
        why);
  }

  /** Refuses a key that means nothing, or warns if it is ambient. */
  public void unknown(String nearest) {
    String message =
        Text.line(
            origin
                + ": "
                + Text.cut(key, 199)
                + " is not a setting. Did you mean "
                + (isVariable() ? variable(nearest) : nearest)
                + "?");
    if (!ambient) {
      throw new IllegalArgumentException(message);
    }
    System.err.println("Mishap: " + message);
  }

  /** Points out what is wrong with this assignment, in words that follow its key. */
  void warn(String what) {
    System.err.println("Mishap: " + warning(what));
  }

  /** Returns a warning that names the source and the key, and goes on with these words. */
  public String warning(String what) {
    // Spring Boot's settings come through the builder too, and its users have never seen that.
    String source = origin.equals(BUILDER) ? "" : origin + ": ";
    return Text.line(source + Text.cut(key, 199) + " " + what);
  }

  Assignment withValue(String other) {
    return new Assignment(key, other, origin, ambient);
  }

  boolean isRule() {
    return after(Settings.RULE) != null || after(Settings.CODE_RULE) != null;
  }

  /** Whether the key is spelled as an environment variable. */
  public boolean isVariable() {
    return key.startsWith("MISHAP_");
  }

  /** Returns what follows a family's prefix, such as "mishap.rule.", or null. */
  public @Nullable String after(String prefix) {
    return key.startsWith(isVariable() ? variable(prefix) : prefix)
        ? key.substring(prefix.length())
        : null;
  }

  /** Spells a key, or a part of one, as an environment variable. */
  public static String variable(String key) {
    return key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_').replace('$', '_');
  }
}
