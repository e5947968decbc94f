package dev.mishap.tools.internal.io;

import static java.util.stream.Collectors.joining;

import java.util.regex.Pattern;

/** Reads and writes Java's Unicode escapes (JLS 3.3). */
public final class UnicodeEscapes {
  private static final Pattern ESCAPE = Pattern.compile("\\\\u+(\\p{XDigit}{4})");
  private static final Pattern NOT_ASCII = Pattern.compile("\\P{ASCII}");

  private UnicodeEscapes() {}

  public static String translate(String written) {
    return ESCAPE.matcher(written).replaceAll(e -> "\\" + (char) Integer.parseInt(e.group(1), 16));
  }

  /** Returns source that means the same in every ASCII-based encoding. */
  public static String ascii(String source) {
    return spell(source, NOT_ASCII);
  }

  static String spell(String text, Pattern characters) {
    return characters.matcher(text).replaceAll(found -> escapes(found.group()));
  }

  private static String escapes(String text) {
    return text.chars().mapToObj("\\\\u%04x"::formatted).collect(joining());
  }
}
