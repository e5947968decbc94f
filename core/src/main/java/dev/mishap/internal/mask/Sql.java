package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Secrets in SQL statements that do not stand beside their name. */
final class Sql {
  private static final Pattern BY =
      Pattern.compile("(?i)( with \\S+)? (by|as) (password |values )?+(?!random )");

  /** English has the words "identified by" too, so they must be in capitals or in a statement. */
  private static final Pattern IN_STATEMENT =
      Pattern.compile("(?s)(?<=D|(?i:create|alter|grant) .{0,140})");

  /** The end of a list of columns, up to its values. Drivers echo a line break as an escape. */
  private static final Pattern VALUES =
      Pattern.compile("(?i)\\)(\\s|\\\\000.|\\\\.)*+((values|=)[^(]{0,8}(?=\\()|(?=\\('))");

  /** What may stand before a value. H2 gives the row's number in a comment. */
  private static final Pattern PADDING =
      Pattern.compile("([\\s(]|\\\\000.|\\\\.|/\\* \\d+ \\*/|N(?='))*+");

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

  /** {@code (name, password) VALUES ('a', 'x')}, and PostgreSQL's {@code (name, token)=(a, x)}. */
  static void column(Passage text, KeyKind kind, int name, int end) {
    int index = 0;
    int open = name - 1;
    while (open > name - 2 * Passage.LOOK
        && (Passage.isWordChar(text.at(open)) || text.is(open, ", \"`[]\r\n"))) {
      index += text.at(open--) == ',' ? 1 : 0;
    }
    int close = text.at(open) == '(' ? text.find(")", end, end + 2 * Passage.LOOK) : -1;
    int values = text.after(VALUES, close);
    if (values >= 0) {
      rows(text, kind, values, index, text.at(values - 1) == '=');
    }
  }

  /**
   * Marks one column in each row, or every column if the index is negative.
   *
   * @param bare whether texts have no quotation marks, as in PostgreSQL's details
   */
  static void rows(Passage text, KeyKind kind, int open, int index, boolean bare) {
    int depth = 0;
    int column = 0;
    boolean quoted = false;
    for (int i = open; i < Math.min(open + 8 * Passage.LOOK, text.length()); i++) {
      quoted ^= !bare && text.at(i) == '\'';
      if (quoted) {
        continue;
      }
      depth += text.at(i) == '(' ? 1 : text.at(i) == ')' ? -1 : 0;
      column = depth == 0 ? 0 : depth == 1 && text.at(i) == ',' ? column + 1 : column;
      if (depth > 4 || (depth <= 0 && !text.is(i, "), \r\n"))) {
        return;
      } else if (depth > 0 && text.is(i, "(,") && (index < 0 || column == index)) {
        int start = text.after(PADDING, i + 1);
        if (bare || text.is(start, "'0123456789")) {
          Values.assigned(text, kind, start, start);
        }
      }
    }
  }
}
