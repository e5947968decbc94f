package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Finds where a value ends. */
final class Extents {
  private static final String OPENERS = "[({";
  private static final String CLOSERS = "])}";

  /** A separator may be part of a password, unless what follows is plainly something else. */
  private static final Pattern SEPARATOR =
      Pattern.compile(
          "[&;,]([\\x00- \"'&.]|\\z|[\\p{L}_][\\w.-]*+ ?=)|,[\\w.-]*+: |&[alq]\\p{L}*+;|;\\p{L}*+.[\\p{L}_][\\w.-]*+ ?=");

  private static final Pattern REST_OF_LINE =
      Pattern.compile("((?! #| [\\p{L}_][\\w.-]*+ ?=)[^\\r\\n])*+(?=[\\r\\n]| #|(?!.))");
  private static final Pattern REST_OF_ITEM = Pattern.compile(" .*?(?=]|, )");

  private Extents() {}

  /** Returns the end of an unquoted word, as far as is needed to judge it. */
  static int glance(Passage text, int start) {
    return word(text, start, start + Passage.LOOK);
  }

  static int word(Passage text, int start) {
    return word(text, start, text.length());
  }

  private static int word(Passage text, int start, int limit) {
    int end = start;
    while (end < limit && !endsWord(text, end)) {
      end++;
    }
    int trimmed = end;
    while (trimmed > Math.max(start + 1, end - 6) && text.is(trimmed - 1, ")]}'>.:,`")) {
      trimmed--;
    }
    return trimmed;
  }

  private static boolean endsWord(Passage text, int i) {
    char c = text.at(i);
    return switch (c) {
      case '"' -> true;
      case '\\' -> text.quoteAt(i) > 0 || (text.at(i + 1) == 'r' && text.at(i + 2) == '\\');
      case ')' -> text.starts(i, "),(");
      case '<' -> text.at(i + 1) == '/';
      case '%' -> text.starts(i, "%26") && text.ends(text.wordEnd(i + 1) + 3, "%3D");
      case '&', ';', ',' -> text.after(SEPARATOR, i) >= 0;
      case '，', '；', '。' -> true;
      default -> c <= ' ';
    };
  }

  /** Returns where the closing quotation mark starts, or else the end of the text. */
  static int quoted(Passage text, int quote) {
    int length = text.quoteAt(quote);
    if (length > 1) {
      String mark = text.text().substring(quote, quote + length);
      int end = text.until(mark, quote + length);
      while (end < text.length() && text.at(end - 1) == '\\' && end > quote + length) {
        end = text.until(mark, end + length);
      }
      return end;
    }
    char mark = text.at(quote);
    int end = quote + 1;
    while (end < text.length()) {
      char c = text.at(end);
      // SQL doubles a quotation mark, and a toString does not escape it at all.
      if (c == mark && text.at(end + 1) != mark && !Character.isLetterOrDigit(text.at(end + 1))) {
        break;
      }
      end += c == '\\' || (c == mark && text.at(end + 1) == mark) ? 2 : 1;
    }
    return Math.min(end, text.length());
  }

  /** Returns where a structure's bracket opens, after any class name, or -1. */
  static int opening(Passage text, int start) {
    int open = Character.isUpperCase(text.at(start)) ? text.wordEnd(start) : start;
    return text.is(open, OPENERS) ? open : -1;
  }

  /** False where the wrong bracket closes it, or letters follow, as they may in a password. */
  static boolean opensStructure(Passage text, int open) {
    for (int i = open + 1; i < open + Passage.LOOK && !text.is(i, OPENERS + "\"'"); i++) {
      if (text.is(i, CLOSERS)) {
        return CLOSERS.indexOf(text.at(i)) == OPENERS.indexOf(text.at(open))
            && !Character.isLetterOrDigit(text.at(i + 1));
      }
    }
    return true;
  }

  static int structure(Passage text, int open) {
    int end = open;
    int depth = 0;
    do {
      depth += text.is(end, OPENERS) ? 1 : text.is(end, CLOSERS) ? -1 : 0;
      end++;
    } while (depth > 0 && end < text.length());
    return text.is(end, CLOSERS) || endsWord(text, end) ? end : word(text, end);
  }

  /**
   * Returns the end of a field of a toString or a map, which may hold any character, or -1 if the
   * key is not such a field.
   */
  static int field(Passage text, int key, int start) {
    if (text.at(key) == '-' || text.equals(key, start, "pass:")) {
      return argument(text, start);
    }
    boolean listed = text.is(key - 1, OPENERS + ",") || text.ends(key, ", ");
    char closer = listed ? closerAround(text, key) : 0;
    if (closer == 0) {
      return -1;
    }
    int depth = 0;
    int candidate = -1;
    for (int i = start; i < start + Passage.LOOK && !text.isLineEnd(i); i++) {
      if (text.at(i) == ','
          && (text.at(i + 1) == ' ' || text.at(key - 1) != ' ')
          && isField(text, text.skip(i + 1, " "))) {
        return candidate >= 0 ? candidate : i;
      }
      if (text.at(i) == OPENERS.charAt(CLOSERS.indexOf(closer))) {
        depth++;
      } else if (text.at(i) == closer && i > start && endsStructure(text, i + 1)) {
        if (depth-- == 0) {
          return i;
        }
        // The bracket that it would match may be part of the secret.
        candidate = text.at(i + 1) == ',' ? -1 : i;
      }
    }
    return candidate;
  }

  /** Returns the end of an argument. In a printed list it may have spaces in it. */
  static int argument(Passage text, int start) {
    int end = word(text, start);
    int margin = start;
    while (margin > start - Passage.LOOK && text.at(margin - 1) > ' ') {
      margin--;
    }
    boolean listed = text.ends(margin, ", ") && closerAround(text, margin) == ']';
    return listed ? Math.max(end, text.after(REST_OF_ITEM, end)) : end;
  }

  private static boolean endsStructure(Passage text, int after) {
    int next = text.skip(after, ",.;:\\\"')]}>");
    return text.at(next) <= ' '
        || (text.is(next - 1, ",\"")
            && (isField(text, next) || text.quoteAt(text.wordEnd(next)) > 0));
  }

  private static boolean isField(Passage text, int start) {
    return text.isAssignment(start)
        || (Character.isLetter(text.at(start)) && text.at(text.wordEnd(start)) == ':');
  }

  /** Returns the bracket that would close the structure around a place, or NUL. */
  private static char closerAround(Passage text, int place) {
    int depth = 0;
    for (int i = place - 1; i >= Math.max(0, place - 4 * Passage.LOOK); i--) {
      if (text.is(i, CLOSERS)) {
        depth++;
      } else if (text.is(i, OPENERS) && depth-- == 0) {
        return CLOSERS.charAt(OPENERS.indexOf(text.at(i)));
      }
    }
    return 0;
  }

  /** Returns the end of the line, if the key starts one of several and nothing else is on it. */
  static int line(Passage text, int key, int start) {
    int margin = text.skipBack(key, " \t-");
    int end = margin == 0 || text.at(margin - 1) == '\n' ? text.after(REST_OF_LINE, start) : -1;
    return end < 0 || (margin == 0 && end == text.length()) ? -1 : text.skipBack(end, " ,;");
  }

  /** Returns the end of the indented lines of a YAML block that starts here. */
  static int block(Passage text, int start) {
    int indent = start - text.skipBack(start, " ");
    int end = text.until("\n", start);
    while (end < text.length() && text.skip(end + 1, " ") - end > indent) {
      end = text.until("\n", end + 1);
    }
    return end;
  }
}
