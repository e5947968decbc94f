package dev.mishap.internal.text;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;

/**
 * An entry of a properties file.
 *
 * @param typed the value with its escapes, as it stands in the file
 */
public record Property(String key, String typed, int line) {
  private static final String QUOTES = "\"\"''“”‘’„“";

  /** What programs that write properties files put a backslash before. */
  private static final String ESCAPED = "\\:=#!/ ";

  /** Returns the start of a message about this entry. */
  public String where() {
    return "line " + line + ": " + Text.line(Text.cut(key, 199));
  }

  /**
   * Returns the value. A word such as {@code C:\data\new} has a backslash that escapes nothing, so
   * all its backslashes are taken as they are.
   *
   * @throws IOException if a Unicode escape is malformed
   */
  public String value() throws IOException {
    StringBuilder out = new StringBuilder();
    for (int start = 0; start < typed.length(); ) {
      int end = start;
      while (end < typed.length() && typed.charAt(end) != ' ') {
        end += typed.charAt(end) == '\\' ? 2 : 1;
      }
      String word = typed.substring(start, Math.min(end + 1, typed.length()));
      out.append(isWindowsPath(word) ? word : unescape(word, false));
      start = end + 1;
    }
    return strip(out.toString());
  }

  /** Returns the value as a path, in which no backslash stands for a tab or a line break. */
  public String path() throws IOException {
    for (int i = typed.indexOf('\\'); i >= 0; i = typed.indexOf('\\', i + 2)) {
      if (i + 1 < typed.length()
          && ESCAPED.indexOf(typed.charAt(i + 1)) < 0
          && !isUnicode(typed, i)) {
        return strip(typed);
      }
    }
    return value();
  }

  /** Returns the value as a regular expression, in which {@code \d} keeps its backslash. */
  public String pattern() throws IOException {
    return strip(unescape(typed, true));
  }

  /** Returns the value exactly as {@link java.util.Properties} reads it. */
  public String unescaped() throws IOException {
    return strip(unescape(typed, false));
  }

  /** Returns text for people as it is, and adds a warning for what may not be meant as text. */
  public String prose(List<String> warnings) throws IOException {
    String value = value();
    warnOfQuotesAndComments(warnings);
    for (int i = typed.indexOf(":\\"); i > 0; i = typed.indexOf(":\\", i + 1)) {
      if (isDrive(typed, i - 1)
          && i + 2 < typed.length()
          && "tnrf".indexOf(typed.charAt(i + 2)) >= 0
          && !value.contains(typed.substring(i, i + 3))) {
        warnings.add(where() + " has a path whose backslash is an escape; write it as \\\\");
        break;
      }
    }
    if (value.indexOf(0xfffd) >= 0 || value.contains("Ã©") || value.contains("â€")) {
      warnings.add(where() + " was garbled by a wrong encoding before it was saved as UTF-8");
    }
    return value;
  }

  /** For a value of which quotes and a comment may be a real part. */
  public void warnOfQuotesAndComments(List<String> warnings) {
    String text = strip(typed);
    if (!unquote(text).equals(text)) {
      warnings.add(
          where()
              + " is in quotes, which are part of the value; remove them, or put \\ before the"
              + " first to keep them");
    }
    for (int i = 1; i + 1 < text.length(); i++) {
      int mark = text.charAt(i) == '#' ? 1 : text.startsWith("//", i) ? 2 : 0;
      if (mark > 0 && isBlank(text.charAt(i - 1)) && looksLikeComment(text, i, mark)) {
        warnings.add(
            where()
                + " seems to end in a comment, which is part of the value; move it to a line of"
                + " its own, or put \\ before it to keep it");
        return;
      }
    }
  }

  /** Unlike "order #7", "order # {id}" and "color: #fff". */
  private static boolean looksLikeComment(String text, int at, int mark) {
    String rest = strip(text.substring(at + mark));
    boolean setOff = text.startsWith(" ", at + mark) || (at > 1 && isBlank(text.charAt(at - 2)));
    return setOff && !rest.isEmpty() && Character.isLetter(rest.charAt(0));
  }

  /** Takes off one pair of quotes that encloses the whole text. */
  public static String unquote(String text) {
    for (int i = 0; i < QUOTES.length() && text.length() >= 2; i += 2) {
      if (text.charAt(0) == QUOTES.charAt(i)
          && text.indexOf(QUOTES.charAt(i + 1), 1) == text.length() - 1) {
        return strip(text.substring(1, text.length() - 1));
      }
    }
    return text;
  }

  private static boolean isWindowsPath(String word) {
    for (int i = word.indexOf('\\');
        i >= 0 && i + 1 < word.length();
        i = word.indexOf('\\', i + 2)) {
      char c = word.charAt(i + 1);
      boolean mistypedUnicode =
          c == 'u' && (i + 2 == word.length() || HexFormat.isHexDigit(word.charAt(i + 2)));
      if (Character.isLetterOrDigit(c) && "tnrf".indexOf(c) < 0 && !mistypedUnicode) {
        return true;
      }
    }
    return false;
  }

  private static boolean isDrive(String text, int at) {
    char c = text.charAt(at);
    return c < 0x80
        && Character.isLetter(c)
        && (at == 0 || !Character.isLetterOrDigit(text.charAt(at - 1)));
  }

  private static boolean isUnicode(String text, int backslash) {
    for (int i = backslash + 2; i < backslash + 6; i++) {
      if (i >= text.length() || !HexFormat.isHexDigit(text.charAt(i))) {
        return false;
      }
    }
    return text.charAt(backslash + 1) == 'u';
  }

  private String unescape(String text, boolean keepUnknown) throws IOException {
    StringBuilder out = new StringBuilder(text.length());
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      if (c != '\\') {
        out.append(c);
      } else if (isUnicode(text, i - 1)) {
        out.append((char) HexFormat.fromHexDigits(text, i + 1, i + 5));
        i += 5;
      } else if (i < text.length()) {
        char escaped = text.charAt(i++);
        int control = "tnrf".indexOf(escaped);
        if (escaped == 'u') {
          throw new IOException(
              where() + " has a malformed Unicode escape; write a backslash as \\\\");
        }
        if (keepUnknown && control < 0 && ESCAPED.indexOf(escaped) < 0) {
          out.append('\\');
        }
        out.append(control < 0 ? escaped : "\t\n\r\f".charAt(control));
      }
    }
    return out.toString();
  }

  /** Strips every kind of space, and the invisible marks that pasting and joining files leave. */
  public static String strip(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (end > start && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  static boolean isBlank(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == 0x1a
        || c == 0x200b
        || c == 0xfeff;
  }
}
