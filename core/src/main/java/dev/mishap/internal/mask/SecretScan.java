package dev.mishap.internal.mask;

import dev.mishap.internal.text.Text;
import java.util.BitSet;

/**
 * One pass over a text that marks whatever has the shape of a secret. Each look back is bounded and
 * each look ahead is bounded or skipped afterwards, so the time is linear.
 */
final class SecretScan {
  private static final int KEY_LENGTH = 64;
  private static final int LOOK = 256;

  private final String text;
  private final SecretKeys keys;
  private final BitSet marks;

  SecretScan(String text, SecretKeys keys, BitSet marks) {
    this.text = text;
    this.keys = keys;
    this.marks = marks;
  }

  void run() {
    int i = 0;
    while (i < text.length()) {
      int resume =
          switch (text.charAt(i)) {
            case '=', ':' -> pair(i, i + 1);
            case '%' -> text.regionMatches(true, i, "%3D", 0, 3) ? pair(i, i + 3) : i;
            case '>' -> element(i);
            case '@' -> userInfo(i);
            // Spring's validation messages quote the input, whichever field it was for.
            case '[' -> endsWith(i, "rejected value ") ? mark(i + 1, find("]; codes [", i)) : i;
            case ' ' -> scheme(i);
            case 'e' -> text.startsWith("eyJ", i) ? jwt(i) : i;
            case '-' -> text.startsWith("-----BEGIN ", i) ? privateKey(i) : i;
            default -> i;
          };
      i = Math.max(resume, i + 1);
    }
  }

  /** {@code password=x}, {@code "password": "x"} and {@code Authorization: x}. */
  private int pair(int separator, int after) {
    int keyEnd = separator;
    while (keyEnd > separator - 3 && " \"'\\]".indexOf(at(keyEnd - 1)) >= 0) {
      keyEnd--;
    }
    String key = keyBefore(keyEnd);
    boolean label = at(separator) == ':' && !isQuote(at(separator - 1));
    if (key.length() < 2 || !(label ? keys.labels(key) : keys.matches(key))) {
      return separator;
    }
    int start = at(after) == '>' ? after + 1 : after;
    while ((at(separator) == ':' || keyEnd < separator) && start < after + 8 && at(start) == ' ') {
      start++;
    }
    if (label) {
      String folded = Text.fold(key);
      String word = text.substring(start, bareEnd(start, start + LOOK));
      if (folded.endsWith("authorization") || (folded.endsWith("cookie") && word.contains("="))) {
        return mark(start, find("\n", start));
      }
      boolean quoted = isQuote(at(start));
      if (quoted) {
        word = text.substring(start + 1, bareEnd(start + 1, start + LOOK));
      }
      if (Text.fold(word).isEmpty() || (SecretKeys.prose(key) && !random(word))) {
        return separator;
      }
    }
    return value(start);
  }

  private int value(int start) {
    char first = at(start);
    if (first == '\\' && isQuote(at(start + 1))) {
      return mark(start + 2, find(text.substring(start, start + 2), start + 2));
    }
    if (isQuote(first)) {
      int end = start + 1;
      while (end < text.length() && at(end) != first) {
        end += at(end) == '\\' ? 2 : 1;
      }
      return mark(start + 1, Math.min(end, text.length()));
    }
    if (first == '{' || first == '[') {
      int end = start;
      int depth = 0;
      do {
        char c = at(end++);
        depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
      } while (depth > 0 && end < text.length());
      return mark(start, bareEnd(end, text.length()));
    }
    int end = bareEnd(start, text.length());
    if (at(end) == ' ' && (endsWith(end, "bearer") || endsWith(end, "basic"))) {
      end = bareEnd(end + 1, text.length());
    }
    return mark(start, end);
  }

  private int bareEnd(int start, int limit) {
    int end = start;
    while (end < Math.min(limit, text.length())) {
      char c = at(end);
      if (c <= ' '
          || c == '&'
          || c == ';'
          || c == '"'
          || (c == ',' && (at(end + 1) <= ' ' || at(end + 1) == '"'))) {
        break;
      }
      end++;
    }
    int trimmed = end;
    while (trimmed > Math.max(start, end - 4) && ")]}'".indexOf(at(trimmed - 1)) >= 0) {
      trimmed--;
    }
    return Math.min(trimmed, text.length());
  }

  /** {@code <password>x</password>}. */
  private int element(int close) {
    String key = keyBefore(close);
    if (at(close - key.length() - 1) != '<' || !keys.matches(key)) {
      return close;
    }
    for (int end = close + 1; end < close + 4 * LOOK && end < text.length(); end++) {
      if (at(end) == '<') {
        return at(end + 1) == '/' ? mark(close + 1, end) : close;
      }
    }
    return close;
  }

  /** {@code user:pass@host}, with or without a scheme. */
  private int userInfo(int sign) {
    int start = sign;
    while (start > sign - LOOK
        && at(start - 1) > ' '
        && at(start - 1) != '"'
        && !endsWith(start, "://")) {
      start--;
    }
    String info = text.substring(start, sign);
    boolean url = endsWith(start, "://");
    int colon = info.indexOf(':');
    int slash = info.indexOf('/');
    if (colon < 0) {
      if (url && slash < 0 && random(info)) {
        mark(start, sign);
      }
      return sign;
    }
    boolean path =
        slash >= 0
            && (slash < colon || (slash > colon + 1 && all(info, colon + 1, slash, "0123456789")));
    String host = text.substring(sign + 1, bareEnd(sign + 1, sign + 16));
    boolean identityHash = all(host, 0, host.length(), "0123456789abcdef") && host.length() > 4;
    if (!path
        && (url
            || !(identityHash
                || host.isEmpty()
                || info.endsWith(":")
                || info.contains("mailto:")))) {
      mark(start + colon + 1, sign);
    }
    return sign;
  }

  /** {@code Bearer x} and {@code Basic x}. */
  private int scheme(int space) {
    if ((endsWith(space, "bearer") || endsWith(space, "basic"))
        && random(text.substring(space + 1, bareEnd(space + 1, space + LOOK)))) {
      return mark(space + 1, bareEnd(space + 1, text.length()));
    }
    return space;
  }

  private int jwt(int start) {
    int end = start;
    int dots = 0;
    while (isKeyChar(at(end))) {
      dots += at(end++) == '.' ? 1 : 0;
    }
    return dots >= 2 ? mark(start, end) : end - 1;
  }

  private int privateKey(int start) {
    String header = text.substring(start, Math.min(text.length(), start + 48));
    return header.contains("PRIVATE KEY") ? mark(start, find("-----END", start)) : start;
  }

  /** Whether a word looks generated rather than written. */
  private static boolean random(String word) {
    if (word.length() < 8) {
      return false;
    }
    for (int i = 1; i < word.length(); i++) {
      char c = word.charAt(i);
      if (Character.isDigit(c)
          || c == '='
          || (Character.isUpperCase(c) && Character.isLowerCase(word.charAt(i - 1)))) {
        return true;
      }
    }
    return word.length() >= 20;
  }

  private static boolean all(String text, int start, int end, String allowed) {
    for (int i = start; i < end; i++) {
      if (allowed.indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }

  private String keyBefore(int end) {
    int start = end;
    while (start > end - KEY_LENGTH && (isKeyChar(at(start - 1)) || at(start - 1) == '%')) {
      start--;
    }
    String key = text.substring(start, end);
    // "API key: x" is the one common label of two words.
    return key.equalsIgnoreCase("key") && endsWith(start, "api ") ? "apikey" : key;
  }

  private int find(String what, int from) {
    int found = text.indexOf(what, from);
    return found < 0 ? text.length() : found;
  }

  private int mark(int start, int end) {
    if (start < end) {
      marks.set(start, end);
    }
    return end;
  }

  private boolean endsWith(int end, String word) {
    return text.regionMatches(true, end - word.length(), word, 0, word.length());
  }

  private char at(int i) {
    return i >= 0 && i < text.length() ? text.charAt(i) : '\0';
  }

  private static boolean isQuote(char c) {
    return c == '"' || c == '\'';
  }

  private static boolean isKeyChar(char c) {
    return Character.isLetterOrDigit(c) || c == '_' || c == '-' || c == '.';
  }
}
