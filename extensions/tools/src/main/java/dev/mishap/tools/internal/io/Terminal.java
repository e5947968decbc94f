package dev.mishap.tools.internal.io;

import java.io.PrintWriter;
import java.util.regex.Pattern;

/**
 * Prints text from the user's files, with control characters escaped so that they cannot affect the
 * terminal.
 */
public final class Terminal {
  private static final Pattern CONTROL_CHARACTERS =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\u2028-\\u202e\\u2066-\\u2069&&[^\\t]]");

  private Terminal() {}

  public static void print(PrintWriter to, String line) {
    to.println(plain(line));
  }

  public static String plain(String text) {
    return UnicodeEscapes.spell(text, CONTROL_CHARACTERS);
  }

  public static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
