package dev.mishap.internal.mask;

/** Finds what follows a secret's name, by the sign between the two. */
final class Pairs {
  private Pairs() {}

  static void afterKey(Passage text, KeyKind kind, int key, int end) {
    if (Markup.element(text, kind, key, end)) {
      return;
    }
    int closed = end + text.quoteAt(end);
    boolean quoted = closed > end;
    if (quoted) {
      Sql.duplicate(text, kind, key);
    }
    closed += text.is(closed, ")]") && text.is(text.skip(closed + 1, " "), "=:") ? 1 : 0;
    closed += text.starts(closed, "%5D") || text.starts(closed, "%22") ? 3 : 0;
    int sign = text.skip(closed, " \t");
    if (text.starts(sign, "....")) {
      assigned(text, kind, key, sign, text.skip(sign, "."));
    } else if (text.starts(sign, "%3A%22")) {
      // JSON, percent-encoded.
      text.mark(sign + 6, text.until("%22", sign + 6));
    } else if (text.starts(sign, "%3D")) {
      assigned(text, kind, key, sign, sign + 3);
    } else if (text.starts(sign, "=>")
        || text.starts(sign, "->")
        || text.starts(sign, ":=")
        || text.starts(sign, "== ")) {
      assigned(text, kind, key, sign + 1, sign + 2);
    } else if (text.at(sign) == '=') {
      assigned(text, kind, key, sign, sign + 1);
    } else if (text.at(sign) == '：') {
      Values.labelled(text, kind, key, end, text.skip(sign + 1, " "));
    } else if (text.at(sign) == ':' && (!quoted || !Markup.namedValue(text, kind, key, end))) {
      colon(text, kind, key, end, sign, quoted);
    } else if (!Markup.namedValue(text, kind, key, end)) {
      if (text.is(sign, ",)")) {
        Sql.column(text, kind, key, end);
        // A call such as put("password", "x"), or a tuple.
        int second = text.skip(sign + 1, " ");
        if (quoted && text.at(key - 2) == '(' && text.at(sign) == ',' && text.quoteAt(second) > 0) {
          // Two words in quotation marks may as well be a list of names.
          boolean call = Character.isLetter(text.at(key - 3));
          Values.quoted(text, call ? kind : KeyKind.MENTION, second);
        } else if (text.at(key - 1) == '(' && text.at(sign) == ',') {
          int stop = Extents.glance(text, second);
          if (text.at(stop) == ')') {
            Values.assigned(text, KeyKind.MENTION, key, second);
          }
        }
      } else {
        Sentences.afterName(text, kind, key, closed);
      }
    }
  }

  private static void assigned(Passage text, KeyKind kind, int key, int sign, int after) {
    int start = text.skip(after, " \t");
    // The value may be empty, and what follows something else.
    if (start > after
        && (isNextKey(text, start)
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

  private static boolean isNextKey(Passage text, int start) {
    return text.isAssignment(start) && Shapes.isWritten(text, start, text.wordEnd(start));
  }

  private static void colon(
      Passage text, KeyKind kind, int key, int end, int sign, boolean quoted) {
    int start = text.skip(sign + 1, " \t");
    int stop = Extents.glance(text, start);
    if (quoted && (text.quoteAt(start) > 0 || text.is(start, "[{") || text.at(end) != '\'')) {
      Values.assigned(text, kind, key, start);
    } else if (start > sign + 1
        || text.quoteAt(start) > 0
        || kind == KeyKind.AUTHORIZATION
        || kind == KeyKind.COOKIE) {
      // A file's name is no label.
      if (!text.is(key - 1, "/\\") || Shapes.isRandom(text, start, stop)) {
        Values.labelled(text, kind, key, end, start);
      }
    } else if (!text.ends(key, "//") && !isCoordinate(text, key, start, stop)) {
      Values.labelled(text, kind, key, end, start);
    }
  }

  /** {@code group:secret:1.0}, an image and its tag, or a host and its port. */
  private static boolean isCoordinate(Passage text, int key, int start, int end) {
    int word = text.wordEnd(start);
    if (text.starts(word, "@sha256")) {
      return true;
    }
    return !Shapes.isRandom(text, start, end)
        && (text.at(key - 1) == ':'
            || text.at(word) == ':'
            || (text.at(key - 1) == '/' && text.at(key - 2) > ' ')
            || (Shapes.isQuantity(text, start, word) && text.is(word, "/ "))
            || text.equals(start, end, "latest"));
  }
}
