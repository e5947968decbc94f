package dev.mishap.internal.text;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Escapes and cuts text that came from outside. */
public final class Text {
  private Text() {}

  /** Keeps line feeds and tabs, and spells out every other character that is not plain text. */
  public static String block(String text) {
    return clean(text, true);
  }

  /** As {@link #block}, but line feeds are spelled out too. */
  public static String line(String text) {
    return clean(text, false);
  }

  private static String clean(String text, boolean keepLines) {
    StringBuilder out = null;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      String replacement = null;
      if (c >= ' ' && c < 0x7f) {
        if (out == null) {
          continue;
        }
      } else if (c == '\n') {
        replacement = keepLines ? null : "\\n";
      } else if (c == '\r') {
        replacement = keepLines && text.startsWith("\n", i + 1) ? "" : "\\r";
      } else if (Character.isSurrogate(c)) {
        replacement = paired(text, i) ? null : "\ufffd";
      } else if (c != '\t' && steersDisplay(c)) {
        replacement = escape(c);
      }
      if (replacement != null) {
        if (out == null) {
          out = new StringBuilder(text.length() + 16).append(text, 0, i);
        }
        out.append(replacement);
      } else if (out != null) {
        out.append(c);
      }
    }
    return out == null ? text : out.toString();
  }

  private static boolean paired(String text, int i) {
    return Character.isHighSurrogate(text.charAt(i))
        ? i + 1 < text.length() && Character.isLowSurrogate(text.charAt(i + 1))
        : i > 0 && Character.isHighSurrogate(text.charAt(i - 1));
  }

  /** Controls, line separators, bidirectional overrides, and the two that XML forbids. */
  private static boolean steersDisplay(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069)
        || c >= 0xfffe;
  }

  /** Spells a character as Java and JSON do. */
  public static String escape(char c) {
    return "\\u" + HexFormat.of().toHexDigits(c);
  }

  /** Cuts to at most {@code maxBytes} of UTF-8, with a mark that counts towards them. */
  public static String cut(String text, int maxBytes) {
    return cut(text, maxBytes, text.length());
  }

  /** As the other, for the start of a text that has this many characters in all. */
  public static String cut(String text, int maxBytes, int length) {
    if (fits(text, maxBytes)) {
      return text;
    }
    String mark = maxBytes < 200 ? "..." : "... [cut: " + length + " characters in all]";
    return text.substring(0, fit(text, maxBytes - mark.length())) + mark;
  }

  /** As {@link #cut}, but keeps both ends, as a message often ends with its reason. */
  public static String cutMiddle(String text, int maxBytes) {
    if (fits(text, maxBytes)) {
      return text;
    }
    int tailBytes = (maxBytes - 3) / 3;
    int tail = Math.max(0, text.length() - tailBytes);
    while (tail < text.length()
        && (Character.isLowSurrogate(text.charAt(tail))
            || fit(text.substring(tail), tailBytes) < text.length() - tail)) {
      tail++;
    }
    return text.substring(0, fit(text, maxBytes - 3 - tailBytes)) + "..." + text.substring(tail);
  }

  /** Returns whether the text takes at most this many bytes in UTF-8. */
  public static boolean fits(String text, int maxBytes) {
    return text.length() <= maxBytes / 3 || fit(text, maxBytes) == text.length();
  }

  private static int fit(String text, int maxBytes) {
    int bytes = 0;
    int i = 0;
    while (i < text.length()) {
      int c = text.codePointAt(i);
      bytes += c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
      if (bytes > maxBytes) {
        break;
      }
      i += Character.charCount(c);
    }
    return i;
  }

  /** Escapes for HTML and XML, in content and in quoted attributes. */
  public static String markup(String text) {
    String clean = block(text);
    StringBuilder out = null;
    int done = 0;
    for (int i = 0; i < clean.length(); i++) {
      String entity =
          switch (clean.charAt(i)) {
            case '&' -> "&amp;";
            case '<' -> "&lt;";
            case '>' -> "&gt;";
            case '"' -> "&quot;";
            case '\'' -> "&#39;";
            default -> null;
          };
      if (entity != null) {
        out = (out == null ? new StringBuilder() : out).append(clean, done, i).append(entity);
        done = i + 1;
      }
    }
    return out == null ? clean : out.append(clean, done, clean.length()).toString();
  }

  /** Returns a class name without its package. */
  public static String simpleName(String className) {
    return className.substring(className.lastIndexOf('.') + 1);
  }

  /** Returns a constant's name as words: DEAD_LETTER becomes "dead letter". */
  public static String words(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Returns "1 frame" or "2 frames". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Splits at a character, strips the parts and drops the empty ones. */
  public static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    for (int start = 0; start < text.length(); ) {
      int found = text.indexOf(separator, start);
      int end = found < 0 ? text.length() : found;
      String part = text.substring(start, end).strip();
      if (!part.isEmpty()) {
        parts.add(part);
      }
      start = end + 1;
    }
    return parts;
  }

  /** Reduces a key to its lower-case letters and digits, so that spellings compare equal. */
  public static String fold(String key) {
    StringBuilder out = new StringBuilder(key.length());
    for (int i = 0; i < key.length(); i++) {
      if (Character.isLetterOrDigit(key.charAt(i))) {
        out.append(Character.toLowerCase(key.charAt(i)));
      }
    }
    return out.toString();
  }
}
