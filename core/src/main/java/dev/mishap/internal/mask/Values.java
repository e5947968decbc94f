package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Judges the value that follows a secret's name, and marks it if it is the secret. */
final class Values {
  private static final Words SCHEMA =
      new Words("type $ref ref description valuefrom secretkeyref _errors required format");

  private static final Words FUNCTIONS =
      new Words("crypt md5 sha1 sha2 sha256 password coalesce lower");

  /** A count such as {@code status=401}, or a method's signature. */
  private static final Pattern CAUSE = Pattern.compile("[a-z]+=\\d{1,5}|[\\w.-]*\\(.*;(\\).*)?");

  /** A number with a slip in it, which is the usual reason for a message about a PIN. */
  private static final Pattern MISTYPED = Pattern.compile("(?=.{4})\\D?\\d++(\\D{1,2}+\\d*+)?");

  private static final Pattern ALIAS = Pattern.compile("\\p{L}++[\\d_]*+\\.");

  private Values() {}

  /** For a place where nothing but a value can stand, as after {@code =} or in JSON. */
  static void assigned(Passage text, KeyKind kind, int key, int start) {
    if (kind == KeyKind.AUTHORIZATION || kind == KeyKind.COOKIE) {
      HttpHeaders.value(text, kind, key, start);
    } else if (text.quoteAt(start) > 0 || text.starts(start, "n'")) {
      quoted(text, kind, text.is(start, "Nn") ? start + 1 : start);
    } else if (!structure(text, kind, key, start)) {
      int end = Extents.glance(text, start);
      if (isSecret(text, kind, start, end)
          && !isMessage(text, start)
          && !isColumn(text, key, start, end)
          && !isSymbol(text, kind, key, start, end)) {
        markBare(text, kind, key, start);
      }
    }
  }

  /** For what follows a colon, which as often starts an explanation. */
  static void labelled(Passage text, KeyKind kind, int key, int keyEnd, int start) {
    int before = text.skipBack(key, " ");
    boolean prose = before < key && Character.isLetterOrDigit(text.at(before - 1));
    boolean everyday = Shapes.isPlain(text, key + 1, keyEnd) && !kind.isChosenByPeople();
    int end = Extents.glance(text, start);
    if (kind == KeyKind.AUTHORIZATION || kind == KeyKind.COOKIE) {
      HttpHeaders.value(text, kind, key, start);
    } else if (text.quoteAt(start) > 0) {
      quoted(text, prose && everyday ? KeyKind.MENTION : kind, start);
    } else if (text.is(start, "|>") && text.isLineEnd(text.skip(start + 1, "+-\r"))) {
      int first = text.skip(start + 1, "+-\r\n ");
      text.mark(first, Extents.block(text, first));
    } else if (text.is(start, "[{") && Shapes.isCall(text, start, end)) {
      if (text.at(start) == '[') {
        structure(text, prose && everyday ? KeyKind.MENTION : kind, key, start);
      }
    } else if (isSecret(text, kind, start, end)) {
      boolean alone =
          !text.starts(end, " ")
              || !(Character.isLetterOrDigit(text.at(end + 1)) || text.quoteAt(end + 1) > 0);
      if (kind == KeyKind.NUMBER
          || (Shapes.isMade(text, start, end) && !isCause(text, start, end))
          || (text.ends(keyEnd, "credentials") && isLogin(text, start, end))
          || (!everyday && isChosen(text, kind, start, end, prose, alone))) {
        markBare(text, kind, key, start);
      }
    }
  }

  /** {@code admin/x} or {@code admin:x}. */
  static boolean isLogin(Passage text, int start, int end) {
    int sign = text.wordEnd(start);
    return text.is(sign, "/:")
        && text.wordEnd(sign + 1) >= end
        && Shapes.isMade(text, sign + 1, end);
  }

  /** An error code, or a call such as getToken(). */
  private static boolean isCause(Passage text, int start, int end) {
    return (Shapes.isErrorCode(text, start, end)
            && (text.is(end, ": ") || text.find("-", start, end) >= 0)
            && end - start < 16)
        || text.matches(CAUSE, start, end)
        || (text.is(text.wordEnd(start), "([{")
            && Shapes.isWritten(text, start, text.wordEnd(start))
            && Shapes.isCall(text, text.wordEnd(start), end));
  }

  /** Whether a word that could be English is a password all the same. */
  private static boolean isChosen(
      Passage text, KeyKind kind, int start, int end, boolean prose, boolean alone) {
    if (Vocabulary.isCommon(text, start, end)
        || Vocabulary.isSentence(text, start)
        || Shapes.isDescriptive(text, start, end)
        || isCause(text, start, end)
        || end - start < 3
        || !Character.isLetterOrDigit(text.at(start))
        || text.at(start) > 0x2e80) {
      return false;
    }
    boolean joined = text.skip(text.lettersEnd(start), "0123456789") < end;
    if (prose
        && (Vocabulary.hasEnglishEnding(text, end)
            || Shapes.isConstant(text, start, end)
            || ((joined || Character.isUpperCase(text.at(start))) && kind != KeyKind.PASSWORD))) {
      return false;
    }
    return alone
        || (kind.isChosenByPeople()
            && (!prose || Vocabulary.isPreposition(text, end + 1, text.lettersEnd(end + 1))));
  }

  /** Whether this can be the secret, given that it stands where the value belongs. */
  static boolean isSecret(Passage text, KeyKind kind, int start, int end) {
    if (Shapes.isBlank(text, start, end)
        || (!kind.isChosenByPeople() && Shapes.isObject(text, start))) {
      return false;
    }
    return switch (kind) {
      case NONE -> false;
      case PASSWORD, SECRET ->
          !Shapes.isLocation(text, start, end)
              && !Shapes.isClassName(text, start, end)
              && !Shapes.isNumber(text, start, end, 2)
              && !(text.ends(end, "ms") && Shapes.isNumber(text, start, end - 2, 6));
      case TOKEN, AUTHORIZATION, COOKIE ->
          !Shapes.isDescriptive(text, start, end) && !Shapes.isSerial(text, start, end);
      case NUMBER ->
          end - start >= 3
              && (text.skip(start, "0123456789- ") >= end || text.matches(MISTYPED, start, end));
      case MENTION ->
          end - start >= 8
              && Shapes.isMade(text, start, end)
              && !Shapes.isSerial(text, start, end)
              && !text.is(start, "(");
      case KEY -> Shapes.isRandom(text, start, end) && !Shapes.isUuid(text, start, end);
    };
  }

  static void quoted(Passage text, KeyKind kind, int quote) {
    int start = quote + text.quoteAt(quote);
    int limit = Math.min(start + Passage.LOOK, text.length());
    int close = text.find(String.valueOf(text.at(start - 1)), start, limit);
    int end = text.skipBack(close < 0 ? limit : close, "\\");
    // The mark may close a quotation that holds only the name, as in 'password='.
    boolean closing =
        !text.is(text.skipBack(quote, ": ") - 1, "\"'")
            && (text.at(start) <= ' ' || (text.is(start, ",.;)]}") && text.at(start + 1) <= ' '));
    if (!closing && end > start && isSecret(text, kind, start, end) && !isMessage(text, start)) {
      text.mark(start, Extents.quoted(text, quote));
    }
  }

  /** A validator's message under the field's name. A pass phrase seldom starts so. */
  static boolean isMessage(Passage text, int start) {
    int end = text.lettersEnd(start);
    int second = text.lettersEnd(end + 1);
    return text.at(end) == ' '
        && (Vocabulary.isCommon(text, start, end) || text.starts(start, "password"))
        && Vocabulary.isCommon(text, end + 1, second);
  }

  /** Returns false if no structure starts here. */
  private static boolean structure(Passage text, KeyKind kind, int key, int start) {
    int name = text.wordEnd(start);
    int open =
        text.at(name) == '(' && text.isIn(FUNCTIONS, start, name)
            ? name
            : Extents.opening(text, start);
    if (open < 0
        || !Extents.opensStructure(text, open)
        || (open > start && open - start > 4 && !Shapes.isWritten(text, start, open))) {
      return false;
    }
    int first = text.skip(open + 1, " \r\n\t[{(");
    int inner = first + text.quoteAt(first);
    int end = Extents.glance(text, inner);
    boolean keyed = text.is(text.skip(text.wordEnd(inner + 1), "\\\"' "), ":=");
    if (Shapes.isBlank(text, start, Extents.glance(text, start))
        || text.is(first, "]})")
        || isMessage(text, inner)
        || text.starts(start, "VALUES(")
        || (keyed
            ? text.isIn(SCHEMA, inner, text.wordEnd(inner + 1))
            : !isSecret(text, kind, inner, end))
        || (keyed && !kind.isChosenByPeople() && kind != KeyKind.TOKEN)) {
      return true;
    }
    text.mark(
        start,
        Math.max(Extents.structure(text, open), keyed ? -1 : Extents.field(text, key, start)));
    return true;
  }

  /** SQL's {@code u.password = old.password}. */
  private static boolean isColumn(Passage text, int key, int start, int end) {
    int column = text.after(ALIAS, start);
    return column >= 0
        && text.wordEnd(start) >= end
        && (text.ends(end, "id")
            || (end - column > 2
                && text.ends(text.wordEnd(key), text.text().substring(column, end))));
  }

  /** A parser's {@code token=EOF}, and a test run's {@code pass=12}. */
  private static boolean isSymbol(Passage text, KeyKind kind, int key, int start, int end) {
    if (text.equals(key, text.wordEnd(key), "pass")) {
      return Shapes.isNumber(text, start, end, 3);
    }
    return kind == KeyKind.TOKEN
        && ((Shapes.isConstant(text, start, end)
                && end - start > 2
                && end - start < 20
                && Shapes.isPlain(text, key, text.wordEnd(key)))
            || Vocabulary.isCommon(text, start, end));
  }

  private static void markBare(Passage text, KeyKind kind, int key, int start) {
    int end =
        kind.isChosenByPeople() || kind == KeyKind.TOKEN ? Extents.field(text, key, start) : -1;
    if (end < 0 && kind.isChosenByPeople()) {
      end = Math.max(Extents.line(text, key, start), phraseEnd(text, start));
    }
    if (end < 0 && kind == KeyKind.NUMBER) {
      end = text.skipBack(text.skip(start, "0123456789- "), "- ");
      end = Math.max(end, Extents.word(text, start));
    }
    if (end < 0) {
      end = Extents.word(text, start);
      if (HttpHeaders.isScheme(text, start, end) && text.at(end) == ' ') {
        end = Extents.word(text, end + 1);
      }
    }
    text.mark(start, end);
  }

  /** Returns the end of several plain words that make no sentence, or -1. */
  private static int phraseEnd(Passage text, int start) {
    int end = text.lettersEnd(start);
    int first = end;
    while (end < start + Passage.LOOK && end > start && text.at(end) == ' ') {
      int next = text.lettersEnd(end + 1);
      if (!Shapes.isPlain(text, end + 1, next)
          || Vocabulary.isCommon(text, end + 1, next)
          || text.ends(next, "ed")
          || text.is(next, "=:")) {
        return -1;
      }
      end = next;
    }
    return end > first && (text.isLineEnd(end) || text.is(end, ";,&)]}\"'")) ? end : -1;
  }
}
