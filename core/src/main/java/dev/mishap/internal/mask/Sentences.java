package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Secrets that follow their name with no sign between, as in "failed with password x". */
final class Sentences {
  private static final Words LINKS = new Words("is was of to be set reset changed with value now");
  private static final Words USING = new Words("with using and");

  /** A remark before the colon, as in "token expired: x" and "Key 1: x". */
  private static final Pattern REMARK =
      Pattern.compile("(\\(.{0,30}?\\)|\\d\\d?|provided|received|expired|revoked|invalid): ");

  private Sentences() {}

  static void afterName(Passage text, KeyKind kind, int key, int keyEnd) {
    if (kind == KeyKind.MENTION || kind == KeyKind.KEY || kind == KeyKind.COOKIE) {
      return;
    }
    int start = text.skip(keyEnd, " \t");
    int remark = text.find(":", start, start + 34) < 0 ? -1 : text.after(REMARK, start);
    if (remark >= 0) {
      Values.labelled(text, KeyKind.MENTION, key, keyEnd, remark);
      return;
    }
    int links = 0;
    for (int end = text.lettersEnd(start); links < 4; end = text.lettersEnd(start)) {
      if (links == 0 && text.equals(start, end, "for")) {
        int who = text.starts(end, " user ") ? end + 6 : end + 1;
        end = Extents.glance(text, who);
        end += text.is(end, "'\"") ? 1 : 0;
        if (text.starts(end, " = ")) {
          Values.assigned(text, kind, key, end + 3);
        }
        if (text.at(end) != ':' && !text.isIn(LINKS, end + 1, text.lettersEnd(end + 1))) {
          return;
        }
      } else if (!text.isIn(LINKS, start, end) || !text.is(end, " :")) {
        break;
      }
      start = text.skip(end, ": ");
      links++;
    }
    if (start == keyEnd && text.is(start, "([{") && text.starts(start + 1, "value=")) {
      // The toString of a class that is named for what it holds.
      Values.assigned(text, kind, start + 1, start + "(value=".length());
      return;
    }
    start += text.is(start, "([") ? 1 : 0;
    // A bracket with a name in it is how Jackson goes from a class to its field.
    if (start == keyEnd || text.starts(keyEnd, "[\"")) {
      return;
    }
    int inner = start + text.quoteAt(start);
    int end = Extents.glance(text, inner);
    if (inner > start
        && kind == KeyKind.PASSWORD
        && (links == 0 || !Shapes.isConstant(text, inner, end))) {
      Values.quoted(text, kind, start);
      int actual = text.find(" but was ", inner, inner + 80);
      if (actual >= 0 && text.quoteAt(actual + 9) > 0) {
        Values.quoted(text, kind, actual + 9);
      }
    } else if (isSecret(text, kind, key, inner, end, links)) {
      text.mark(inner, inner > start ? Extents.quoted(text, start) : Extents.word(text, inner));
    }
  }

  private static boolean isSecret(
      Passage text, KeyKind kind, int key, int start, int end, int links) {
    if (kind == KeyKind.NUMBER) {
      return end - start >= 3
          && Shapes.isNumber(text, start, end, 19)
          && (text.at(end) != ' '
              || !Character.isLetter(text.at(end + 1))
              || Vocabulary.isCommon(text, end + 1, text.lettersEnd(end + 1)))
          && !text.starts(end, " digits");
    }
    if (Shapes.isPair(text, start)
        || Extents.opening(text, start) >= 0
        || text.at(text.wordEnd(start)) == '(') {
      return false;
    }
    if ((text.ends(text.wordEnd(key), "credentials") || text.at(key - 1) == '/')
        && Values.isLogin(text, start, end)) {
      return true;
    }
    if (kind != KeyKind.PASSWORD) {
      return end - start >= 12
          && !Shapes.isSerial(text, start, end)
          && Shapes.isMade(text, start, end)
          && (Shapes.isRandom(text, start, end)
              || (text.lettersEnd(start) > start && text.find("-", start, end) < 0));
    }
    if (Shapes.isMade(text, start, end)) {
      return !Shapes.isErrorCode(text, start, end);
    }
    if (end - start >= 5 && Shapes.isNumber(text, start, end, 12)) {
      return links == 0 || text.at(end) != ' ';
    }
    int before = text.skipBack(key, " ");
    boolean announced =
        links > 0
            ? text.ends(start, " is ")
            : text.isIn(USING, text.wordStart(before), before)
                || text.at(start - 1) == '\t'
                || text.equals(key, text.wordEnd(key), "requirepass");
    return announced
        && end - start >= 5
        && Shapes.isPlain(text, start, end)
        && !Vocabulary.isCommon(text, start, end)
        && !Vocabulary.hasEnglishEnding(text, end)
        && (text.at(end) != ' '
            || Vocabulary.isPreposition(text, end + 1, text.lettersEnd(end + 1)));
  }
}
