package dev.mishap.internal.mask;

import dev.mishap.internal.text.Text;
import java.util.BitSet;
import java.util.Locale;
import java.util.Set;

/**
 * One pass over a text that marks whatever has the shape of a secret. Each look back is bounded and
 * each look ahead is bounded or skipped afterwards, so the time is linear.
 */
final class SecretScan {
  private static final int KEY_LENGTH = 64;
  private static final int LOOK = 256;

  /** Words that start an explanation rather than a value, as in "Invalid password: too short". */
  private static final Set<String> EXPLAINING =
      Set.copyOf(
          Text.split(
              "a an the no not too is was has must may can cannot could should does at it invalid missing required expired rejected permission access failed unable empty blank null",
              ' '));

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
            case ' ' -> afterWord(i);
            case 'e' -> text.startsWith("eyJ", i) ? jwt(i) : i;
            case '-' ->
                text.startsWith("-----BEGIN ", i)
                    ? privateKey(i)
                    : at(i + 1) == '-' && Character.isLetter(at(i + 2)) ? option(i) : i;
            default -> i;
          };
      i = Math.max(resume, i + 1);
    }
  }

  /** {@code password=x}, {@code "password": "x"} and {@code Authorization: x}. */
  private int pair(int separator, int after) {
    int keyEnd = separator;
    while (keyEnd > separator - 3 && " \"'\\])".indexOf(at(keyEnd - 1)) >= 0) {
      keyEnd--;
    }
    String key = keyBefore(keyEnd);
    boolean label = at(separator) == ':' && !isQuote(at(separator - 1));
    if (key.equals("key") && at(separator) == '=' && "?&".indexOf(at(separator - 4)) >= 0) {
      return randomWord(after, separator);
    }
    if (key.length() < 2 || !(label ? keys.labels(key) : keys.matches(key))) {
      return separator;
    }
    // A host and its port. A password here is found from its "@".
    if (label && endsWith(keyEnd - key.length(), "://")) {
      return separator;
    }
    int start = at(after) == '>' ? after + 1 : after;
    while ((at(separator) == ':' || keyEnd < separator) && start < after + 8 && at(start) == ' ') {
      start++;
    }
    if (at(separator) == ':' && explains(start)) {
      return separator;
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

  private boolean explains(int start) {
    String word = text.substring(start, bareEnd(start, start + LOOK));
    return word.endsWith("Exception:")
        || word.endsWith("Exception")
        || (at(start + word.length()) == ' ' && EXPLAINING.contains(word.toLowerCase(Locale.ROOT)));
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
    // A structure, perhaps with its class's name before it, as toString writes it.
    int open = start;
    while (Character.isUpperCase(first)
        && open < start + KEY_LENGTH
        && Character.isLetterOrDigit(at(open))) {
      open++;
    }
    if ("{[(".indexOf(at(open)) >= 0) {
      int end = open;
      int depth = 0;
      do {
        char c = at(end++);
        depth += "{[(".indexOf(c) >= 0 ? 1 : "}])".indexOf(c) >= 0 ? -1 : 0;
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
    int open = close - 1;
    while (open > close - LOOK && open >= 0 && at(open) != '<' && at(open) != '>') {
      open--;
    }
    if (at(open) != '<' || at(open + 1) == '/') {
      return close;
    }
    int name = open + 1;
    while (name < close && at(name) > ' ') {
      name++;
    }
    if (!keys.matches(text.substring(open + 1, name))) {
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

  /** {@code Bearer x}, and SQL's {@code IDENTIFIED BY 'x'}. */
  private int afterWord(int space) {
    if (endsWith(space, "bearer") || endsWith(space, "basic")) {
      return randomWord(space + 1, space);
    }
    if (isQuote(at(space + 1))
        && (endsWith(space, "identified by") || endsWith(space, "password"))) {
      return value(space + 1);
    }
    return space;
  }

  /** A command line's {@code --password x}. */
  private int option(int start) {
    int end = start + 2;
    while (end < start + KEY_LENGTH && isKeyChar(at(end))) {
      end++;
    }
    return at(start - 1) <= ' '
            && at(end) == ' '
            && at(end + 1) != '-'
            && keys.labels(text.substring(start + 2, end))
            && !explains(end + 1)
        ? value(end + 1)
        : start;
  }

  private int randomWord(int start, int otherwise) {
    return random(text.substring(start, bareEnd(start, start + LOOK)))
        ? mark(start, bareEnd(start, text.length()))
        : otherwise;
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
