package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Says what a word looks like. Each method reads at most the first 256 characters. */
final class Shapes {
  private static final String SYMBOLS = "!#$%*+^~@&?|<>;{}[]()";
  private static final Pattern QUANTITY =
      Pattern.compile(
          """
          -? (\\d{1,5} | \\d{1,8}+ [.\\d]*+ (?i:[mnu]?s|[mhdbkx]|sec|min|[kmg]b|th|st|[nr]d)) [.,:]*
          | -? \\d{1,4} [.:-] [\\d.:TZ+-]* | PT [\\dHMS.]*
          """,
          Pattern.COMMENTS);

  /** A template's expression, or the toString of an array, which shows nothing of it. */
  private static final Pattern EXPRESSION =
      Pattern.compile("[$#](\\{[^}]*}|\\([^)]*\\))|%[({][\\w.-]*[)}]|\\[[CB]@");

  /** A statement's parameter, or the variable of a shell or of a format. */
  private static final Pattern PARAMETER =
      Pattern.compile("[$#?]\\d{1,3}|[:@]\\w\\d{1,3}|[$#][A-Z_-]+|%.|%[A-Z_-]+%?");

  private static final Pattern LABEL = Pattern.compile("[\\p{L}\\w. -]{0,40}");
  private static final Pattern UUID = Pattern.compile(".{8}-.{4}-.{9}-");
  private static final Pattern IDENTITY = Pattern.compile("@[\\da-f]{5,}");
  private static final Pattern OBJECT =
      Pattern.compile("([a-z]++\\.)*+([A-Z]++[a-z]++\\$?\\d?){2,}+@(?!db)[a-f]*+\\d[\\da-f]*+\\b");
  private static final Pattern SCHEME =
      Pattern.compile("[\\w.-]*+://|(?i:file|classpath|arn|env):|\\w:[\\\\/]");
  private static final Pattern PACKAGE = Pattern.compile("([a-z]\\p{L}*+\\d*+\\.){2,}+(?=[A-Z])");

  private static final Words HELD =
      new Words("password passwd pass pwd secret token key apikey id hash value session cookie");

  private Shapes() {}

  /** Whether it stands in for a value: null, a flag, a placeholder, or somebody else's mask. */
  static boolean isBlank(Passage text, int start, int end) {
    if (start >= end
        || text.isIn(Vocabulary.NO_VALUE, start, text.skipBack(end, ".,:;"))
        || text.skip(start, "*?.-_•…,:;)]}") >= Math.min(end, start + Passage.LOOK)) {
      return true;
    }
    int name = text.wordEnd(start + 1);
    return switch (text.at(start)) {
      case '$', '#', '?', '%' ->
          text.after(EXPRESSION, start) >= 0
              || text.matches(PARAMETER, start, end)
              || (text.is(start, "$#") && name >= end && isVariable(text, start + 1, end));
      case ':' ->
          name >= end && (isWritten(text, start + 1, end) || text.matches(PARAMETER, start, end));
      case '@' ->
          name + (text.at(name) == '@' ? 1 : 0) >= end
              && (isVariable(text, start + 1, Math.min(name, end))
                  || text.matches(PARAMETER, start, end));
      case '<', '{', '[', '(' ->
          text.after(EXPRESSION, start) >= 0 || isBracketedBlank(text, start);
      // A line of a script, in which the value is fetched.
      default ->
          text.at(name) == '('
              && isWritten(text, start, name)
              && (text.at(name + 1) == ')' || text.find(".", start, name) >= 0)
              && isCall(text, name, end);
    };
  }

  /** Whether the bracket in a word opens something that the word's end closes, or goes beyond. */
  static boolean isCall(Passage text, int open, int end) {
    return end <= open + 1
        || text.is(end, ")]},\"")
        || text.quoteAt(open + 1) > 0
        || (text.at(end) == ' ' && text.wordEnd(open + 1) >= end)
        || text.is(end - 1, ")]}");
  }

  /** A password may start with a dollar or an at sign too, so the rest must name what it holds. */
  private static boolean isVariable(Passage text, int start, int end) {
    return isWritten(text, start, end)
        && (end - start <= 2 || text.isIn(HELD, Vocabulary.lastWord(text, start, end), end));
  }

  private static boolean isBracketedBlank(Passage text, int start) {
    char open = text.at(start);
    int inner = text.skip(start, "<{[(*");
    int close = text.after(LABEL, inner);
    int after = text.skip(close, ">}])*");
    if (after == close
        || (text.at(after) > ' ' && !text.is(after, ",.;:&\"'\\</@"))
        || (close == inner && text.at(inner - 1) != open && text.at(inner - 1) != '*')) {
      return text.starts(start, "{{") && text.find("}}", start, start + 100) >= 0;
    }
    // Angle brackets and braces hold a placeholder's name, and the others hold a value.
    return close == inner
        || text.isIn(Vocabulary.NO_VALUE, inner, close)
        || Vocabulary.isSentence(text, inner)
        || ((open == '<' || open == '{') && !isMade(text, inner, close));
  }

  /** Whether it says where something is, or what happened, as a path, a class or a time does. */
  static boolean isDescriptive(Passage text, int start, int end) {
    return isLocation(text, start, end)
        || isClassName(text, start, end)
        || isQuantity(text, start, end)
        || Vocabulary.isTechnical(text, start, end);
  }

  static boolean isLocation(Passage text, int start, int end) {
    int scheme = text.wordEnd(start);
    int second = text.wordEnd(scheme + 1);
    if (scheme - start >= 4
        && text.at(scheme) == '/'
        && text.at(second) == '/'
        && second < end
        && (isWritten(text, scheme + 1, second) || isNumber(text, scheme + 1, second, 20))
        && text.find("+", start, end) < 0
        && isPlain(text, start, scheme)) {
      return true;
    }
    int slash = text.skip(start, ".~");
    int folder = text.wordEnd(slash + 1);
    return text.after(SCHEME, start) >= 0
        || (text.at(slash) == '/'
            && folder > slash + 2
            && isWritten(text, slash + 1, folder)
            && (folder > slash + 4 || isPlain(text, slash + 1, folder))
            && (text.at(folder) == '/' || folder >= end));
  }

  static boolean isClassName(Passage text, int start, int end) {
    int stop = text.wordEnd(start);
    int name = text.after(PACKAGE, start);
    return text.ends(stop, "Exception")
        || text.ends(stop, "Error")
        || (name >= 0 && name < end && isWritten(text, name, stop));
  }

  /** A small number, a duration, a version, an address or a date. */
  static boolean isQuantity(Passage text, int start, int end) {
    return text.matches(QUANTITY, start, end);
  }

  /** A number that fits a database's or a broker's counter, and is too short to guard anything. */
  static boolean isSerial(Passage text, int start, int end) {
    return (isNumber(text, start, end, 10) && end - start != 6 && end - start != 8)
        || (text.starts(start, "0x") && end - start <= 18);
  }

  static boolean isNumber(Passage text, int start, int end, int mostDigits) {
    return end > start && end - start <= mostDigits && text.skip(start, "0123456789") >= end;
  }

  /** Capitals and underscores, as in END_OBJECT. */
  static boolean isConstant(Passage text, int start, int end) {
    return end > start && text.skip(start, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_-") >= end;
  }

  /** Lower-case letters alone. */
  static boolean isPlain(Passage text, int start, int end) {
    return end > start && text.skip(start, "abcdefghijklmnopqrstuvwxyz") >= end;
  }

  /** Capitals and then digits, as in ORA-01017. */
  static boolean isErrorCode(Passage text, int start, int end) {
    int digits = text.skip(start, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_-");
    return digits > start && isNumber(text, digits, text.skipBack(end, ".,:"), 8);
  }

  /** Whether it is a name that somebody wrote: words and small numbers, however they are joined. */
  static boolean isWritten(Passage text, int start, int end) {
    int stop = Math.min(end, start + Passage.LOOK);
    int changes = 0;
    int pieces = 1;
    int digits = 0;
    int capitals = 0;
    int small = 0;
    boolean mixed = false;
    for (int i = start; i < stop; i++) {
      char c = text.at(i);
      char before = i > start ? text.at(i - 1) : '-';
      digits = Passage.isDigit(c) ? digits + 1 : 0;
      capitals += Character.isUpperCase(c) ? 1 : 0;
      small += Character.isLowerCase(c) ? 1 : 0;
      if (SYMBOLS.indexOf(c) >= 0 || c == '=' || digits > 4) {
        return false;
      }
      if (!Character.isLetterOrDigit(c)) {
        pieces++;
      } else if (Character.isLetterOrDigit(before) && isChange(before, c)) {
        changes++;
        mixed |= Passage.isDigit(c) || Passage.isDigit(before);
        // In a name, a capital starts a word, and a digit ends one.
        if (Passage.isDigit(before)
            && Character.isLowerCase(c)
            && Character.isLetter(text.at(i + 1))) {
          return false;
        }
      }
    }
    boolean shuffled =
        changes > 0
            && small >= 2
            && capitals >= 4
            && capitals * 3 > capitals + small
            && (pieces == 1 || changes > 2);
    return !shuffled && (pieces > 1 || !mixed) && changes * 5 <= stop - start + 2;
  }

  /** Whether it looks like a password or a token, and like nothing else. */
  static boolean isMade(Passage text, int start, int end) {
    int stop = text.skipBack(end, ".,:;!?");
    if (stop - start < 6 || isWritten(text, start, stop) || isDescriptive(text, start, end)) {
      return false;
    }
    return text.after(IDENTITY, text.wordEnd(start)) < stop
        && text.skip(start, "-0123456789") < stop
        && !isBlank(text, start, end);
  }

  /** Whether an object's default toString starts here, however short its hash is. */
  static boolean isObject(Passage text, int start) {
    return text.after(OBJECT, start) >= 0;
  }

  /** Whether it is too long and too disorderly for anybody to have written it. */
  static boolean isRandom(Passage text, int start, int end) {
    int stop = Math.min(end, start + Passage.LOOK);
    int changes = 0;
    for (int i = start + 1; i < stop; i++) {
      changes += isChange(text.at(i - 1), text.at(i)) ? 1 : 0;
    }
    return stop - start >= 16
        && changes * 6 >= Math.min(stop - start, 24)
        && isMade(text, start, end);
  }

  /** Whether {@code name=} starts here, and not Base64 with its padding. */
  static boolean isPair(Passage text, int start) {
    return text.isAssignment(start) && isWritten(text, start, text.wordEnd(start));
  }

  static boolean isUuid(Passage text, int start, int end) {
    return end - start >= 36 && text.after(UUID, start) >= 0;
  }

  private static boolean isChange(char before, char c) {
    return Character.isLetterOrDigit(before)
        && Character.isLetterOrDigit(c)
        && (Passage.isDigit(before) != Passage.isDigit(c)
            || (Character.isLowerCase(before) && Character.isUpperCase(c)));
  }
}
