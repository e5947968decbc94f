package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Finds what follows a secret's name, by the sign between the two. */
final class Pairs {
  /** The signs that assign. A report may lead to the value with dots. */
  private static final Pattern ARROW =
      Pattern.compile("\\.{4,}|%3[Dd]|=>|->|:=|==(?= )|=|(?i:in \\(|like )(?=')");

  /** A parser quotes a line of its input with a caret under it, so that line is no sentence. */
  private static final Pattern POINTED_AT = Pattern.compile(".*+\\R +\\^");

  private Pairs() {}

  static void afterKey(Passage text, KeyKind kind, int key, int end) {
    if (Markup.element(text, kind, key, end)) {
      return;
    }
    int closed = end + text.quoteAt(end);
    boolean quoted = closed > end;
    if (text.is(text.skip(closed, " "), ",)]N")) {
      Sql.column(text, kind, key, end);
    }
    boolean alone = text.at(closed) == ']' || (text.at(closed) == ')' && !text.ends(key, ", "));
    closed += alone && text.is(text.skip(closed + 1, " "), "=:") ? 1 : 0;
    closed += text.starts(closed, "%5D") || text.starts(closed, "%22") ? 3 : 0;
    int sign = text.skip(closed, " \t");
    int after = text.is(sign, ".%=-:iIlL") ? text.after(ARROW, sign) : -1;
    if (after >= 0) {
      assigned(text, kind, key, text.is(sign, ".%") ? sign : after - 1, after);
    } else if (text.starts(sign, "%3A%22")) {
      // JSON, percent-encoded.
      text.mark(sign + 6, text.until("%22", sign + 6));
    } else if (text.at(sign) == '：') {
      Values.labelled(text, kind, key, end, text.skip(sign + 1, " "));
    } else if (text.at(sign) == ':' && (!quoted || !Markup.namedValue(text, kind, key, end))) {
      colon(text, kind, key, end, sign, quoted);
    } else if (!Markup.namedValue(text, kind, key, end)) {
      if (text.at(sign) == ',') {
        tuple(text, kind, key, text.skip(sign + 1, " "));
      } else {
        Sentences.afterName(text, kind, key, closed);
      }
    }
  }

  /** A call such as put("password", "x"), or a pair, which may as well be a list of two names. */
  private static void tuple(Passage text, KeyKind kind, int key, int second) {
    if (text.at(key - 2) == '(' && text.quoteAt(key - 1) > 0 && text.quoteAt(second) > 0) {
      boolean name = Vocabulary.isName(text, second + 1, text.wordEnd(second + 1));
      Values.quoted(
          text, Character.isLetter(text.at(key - 3)) && !name ? kind : KeyKind.MENTION, second);
    } else if (text.at(key - 1) == '(' && text.at(Extents.glance(text, second)) == ')') {
      Values.assigned(text, KeyKind.MENTION, key, second);
    }
  }

  private static void assigned(Passage text, KeyKind kind, int key, int sign, int after) {
    int start = text.skip(after, " \t");
    // The value may be empty, and what follows something else.
    if (start > after
        && (Shapes.isPair(text, start)
            || isVariable(text, key, sign, start)
            || (text.at(sign - 1) > ' '
                && Vocabulary.isCommon(text, start, Extents.glance(text, start))))) {
      return;
    }
    Values.assigned(text, kind, key, start);
  }

  /** A line of code, as in {@code password = password} or {@code token = reply.json.token}. */
  private static boolean isVariable(Passage text, int key, int sign, int start) {
    int end = text.wordEnd(start);
    int length = Math.min(text.wordEnd(key) - key, 5);
    return text.at(sign - 1) == ' '
        && (end - start == text.wordEnd(key) - key || text.find(".", start, end) >= 0)
        && text.text()
            .regionMatches(true, end - length, text.text(), text.wordEnd(key) - length, length);
  }

  private static void colon(
      Passage text, KeyKind kind, int key, int end, int sign, boolean quoted) {
    int start = text.skip(sign + 1, " \t");
    int stop = Extents.glance(text, start);
    if (kind.isCertain() && text.after(POINTED_AT, start) >= 0) {
      Values.assigned(text, KeyKind.PASSWORD, key, start);
    } else if (quoted
        && (text.quoteAt(start) > 0 || text.is(start, "[{") || text.at(end) != '\'')) {
      Values.assigned(text, kind, key, start);
    } else if (start > sign + 1
        || text.quoteAt(start) > 0
        || kind == KeyKind.AUTHORIZATION
        || kind == KeyKind.COOKIE) {
      // A file's name is no label.
      if (!text.is(key - 1, "/\\") || Shapes.isRandom(text, start, stop)) {
        Values.labelled(text, kind, key, end, start);
      }
    } else if (!text.ends(key, "//")
        && !isCoordinate(text, key, start, stop)
        && (kind.isChosenByPeople()
            || text.at(text.wordEnd(start)) != '@'
            || !Addresses.isThreadName(text, key, sign, text.wordEnd(start)))) {
      Values.labelled(text, kind, key, end, start);
    }
  }

  /** {@code group:secret:1.0}, an image and its tag, or a host and its port. */
  private static boolean isCoordinate(Passage text, int key, int start, int end) {
    int word = text.wordEnd(start);
    return (text.starts(word, "@sha256") || !Shapes.isRandom(text, start, end))
        && (text.at(key - 1) == ':'
            || text.at(word) == ':'
            || text.starts(word, "@sha256")
            || (text.at(key - 1) == '/' && text.at(key - 2) > ' ')
            || (Shapes.isQuantity(text, start, word) && text.is(word, "/ "))
            || text.equals(start, end, "latest"));
  }
}
