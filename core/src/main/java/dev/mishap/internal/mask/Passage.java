package dev.mishap.internal.mask;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A text that is being scanned, and the marks on it. Every search here is bounded, or its caller
 * marks all that it passed. A limit on the marking therefore keeps the whole scan linear.
 */
final class Passage {
  /** How far a search goes that may come to nothing. */
  static final int LOOK = 256;

  private final String text;
  private final BitSet marks;
  private long allowance;

  Passage(String text, BitSet marks) {
    this.text = text;
    this.marks = marks;
    this.allowance = 8L * text.length() + 64 * LOOK;
  }

  String text() {
    return text;
  }

  int length() {
    return text.length();
  }

  /** Returns NUL outside the text. */
  char at(int i) {
    return i >= 0 && i < text.length() ? text.charAt(i) : '\0';
  }

  /** Text that is secrets within secrets throughout is masked to its end. */
  void mark(int start, int end) {
    if (start < end && start < text.length()) {
      allowance -= end - start;
      marks.set(start, allowance < 0 ? text.length() : Math.min(end, text.length()));
    }
  }

  boolean isDone() {
    return allowance < 0;
  }

  boolean is(int i, String any) {
    char c = at(i);
    // For a few characters, a loop is several times as fast as indexOf.
    if (any.length() > 12) {
      return any.indexOf(c) >= 0;
    }
    for (int n = 0; n < any.length(); n++) {
      if (any.charAt(n) == c) {
        return true;
      }
    }
    return false;
  }

  boolean isIn(Words words, int start, int end) {
    return end <= text.length() && words.has(text, start, end);
  }

  boolean equals(int start, int end, String word) {
    return end - start == word.length() && starts(start, word);
  }

  boolean starts(int start, String word) {
    return (at(start) | 0x20) == (word.charAt(0) | 0x20)
        && text.regionMatches(true, start, word, 0, word.length());
  }

  boolean ends(int end, String word) {
    return starts(end - word.length(), word);
  }

  /** Returns the end of a match that starts here and is at most {@link #LOOK} long, or -1. */
  int after(Pattern form, int start) {
    if (start < 0 || start > text.length()) {
      return -1;
    }
    Matcher match = form.matcher(text).region(start, Math.min(start + LOOK, text.length()));
    return match.useTransparentBounds(true).lookingAt() ? match.end() : -1;
  }

  boolean matches(Pattern form, int start, int end) {
    return start < end
        && end <= Math.min(start + LOOK, text.length())
        && form.matcher(text).region(start, end).matches();
  }

  /** Returns the first place that holds none of these characters. */
  int skip(int start, String any) {
    int i = start;
    while (i < start + LOOK && is(i, any)) {
      i++;
    }
    return i;
  }

  /** Returns where the run of these characters that ends here begins. */
  int skipBack(int end, String any) {
    int i = end;
    while (i > end - LOOK && is(i - 1, any)) {
      i--;
    }
    return i;
  }

  int wordEnd(int start) {
    int i = start;
    while (i < start + LOOK && isWordChar(at(i))) {
      i++;
    }
    return i;
  }

  int wordStart(int end) {
    int i = end;
    while (i > end - LOOK && isWordChar(at(i - 1))) {
      i--;
    }
    return i;
  }

  int lettersEnd(int start) {
    int i = start;
    while (i < start + LOOK && Character.isLetter(at(i))) {
      i++;
    }
    return i;
  }

  /** Returns where a word stands between two places, in any case, or -1. */
  int find(String word, int from, int to) {
    int first = word.charAt(0) | 0x20;
    for (int i = Math.max(from, 0); i < Math.min(to, text.length()); i++) {
      if ((text.charAt(i) | 0x20) == first && starts(i, word)) {
        return i;
      }
    }
    return -1;
  }

  /** Returns where this text next stands, or else the end. The caller must mark up to there. */
  int until(String what, int from) {
    int found = text.indexOf(what, from);
    return found < 0 ? text.length() : found;
  }

  /** Returns how many characters make the quotation mark here, with its escapes, or 0. */
  int quoteAt(int i) {
    if (at(i) == '&') {
      return starts(i, "&quot;") ? 6 : 0;
    }
    int end = i;
    while (end < i + 7 && at(end) == '\\') {
      end++;
    }
    return is(end, "\"'`") ? end + 1 - i : 0;
  }

  boolean isLineEnd(int i) {
    return i >= text.length() || at(i) == '\n' || at(i) == '\r';
  }

  /** Whether {@code name=} starts here. */
  boolean isAssignment(int start) {
    int end = wordEnd(start);
    return (Character.isLetter(at(start)) || at(start) == '_')
        && (at(end) == '=' || (at(end) == ' ' && at(end + 1) == '='));
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  static boolean isWordChar(char c) {
    return c < 0x80
        ? (c >= 'a' && c <= 'z')
            || (c >= 'A' && c <= 'Z')
            || isDigit(c)
            || c == '_'
            || c == '-'
            || c == '.'
        : Character.isLetterOrDigit(c);
  }
}
