package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Secrets in SQL statements that do not stand beside their name. */
final class Sql {
  private static final Pattern BY =
      Pattern.compile("(?i)( with \\S+)? (by|as) (password |values )?+(?!random )");

  /** English has the words "identified by" too, so they must be in capitals or in a statement. */
  private static final Pattern IN_STATEMENT =
      Pattern.compile("(?s)(?<=D|(?i:create|alter|grant) .{0,140})");

  private static final int MOST_COLUMNS = 64;

  private Sql() {}

  /** {@code IDENTIFIED [WITH plugin] BY x [REPLACE y]}. */
  static void identified(Passage text, int end) {
    int start = text.after(BY, end);
    if (start >= 0 && text.after(IN_STATEMENT, end) >= 0) {
      Values.assigned(text, KeyKind.PASSWORD, start, start);
      int replace = text.find(" replace ", start, start + 80);
      if (replace >= 0) {
        Values.assigned(text, KeyKind.PASSWORD, replace + 9, replace + 9);
      }
    }
  }

  /** {@code (name, password) VALUES ('a', 'x')}. */
  static void column(Passage text, KeyKind kind, int name, int end) {
    int index = 0;
    int open = name - 1;
    while (open > name - 2 * Passage.LOOK && isInList(text, open)) {
      index += text.at(open--) == ',' ? 1 : 0;
    }
    int close = end;
    while (text.at(open) == '(' && close < end + 2 * Passage.LOOK && isInList(text, close)) {
      close++;
    }
    int keyword = afterSpace(text, close + 1);
    if (text.at(open) != '('
        || text.at(close) != ')'
        || !text.starts(keyword, "values")
        || index > MOST_COLUMNS) {
      return;
    }
    int i = afterSpace(text, keyword + 6);
    int depth = 0;
    int column = 0;
    boolean quoted = false;
    for (int limit = i + 8 * Passage.LOOK; i < Math.min(limit, text.length()); i++) {
      char c = text.at(i);
      if (c == '\'') {
        if (!quoted && column == index && text.at(i - 1) != '\'') {
          Values.quoted(text, kind, i);
        }
        quoted = !quoted;
      } else if (!quoted) {
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        column = depth == 0 ? 0 : depth == 1 && c == ',' ? column + 1 : column;
        if (depth <= 0 && !text.is(i, "), \r\n")) {
          return;
        }
      }
    }
  }

  /** Drivers echo a statement's line breaks as escapes. */
  private static int afterSpace(Passage text, int start) {
    int i = text.skip(start, " \t\r\n");
    for (int n = 0; n < 4 && text.at(i) == '\\'; n++) {
      i = text.skip(i + (text.starts(i + 1, "000") ? 5 : 2), " \t");
    }
    return i;
  }

  /** MySQL's {@code Duplicate entry 'x' for key 'users.api_token'}. */
  static void duplicate(Passage text, KeyKind kind, int name) {
    int entry =
        text.ends(name, "' for key '")
            ? text.find("Duplicate entry '", name - Passage.LOOK, name)
            : -1;
    if (entry >= 0) {
      Values.quoted(
          text,
          kind.isChosenByPeople() ? kind : KeyKind.MENTION,
          entry + "Duplicate entry ".length());
    }
  }

  private static boolean isInList(Passage text, int i) {
    return Passage.isWordChar(text.at(i)) || text.is(i, ", \"`[]\r\n");
  }
}
