package dev.mishap.tools;

import java.io.PrintWriter;
import java.util.regex.Pattern;

/** Prints text from users' files so that it cannot steer the terminal. */
final class Terminal {
  private static final Pattern STEERING =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\u2028-\\u202e\\u2066-\\u2069&&[^\\t]]");

  private Terminal() {}

  static void print(PrintWriter to, String line) {
    to.println(plain(line));
  }

  static String plain(String text) {
    return UnicodeEscapes.spell(text, STEERING);
  }

  static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
