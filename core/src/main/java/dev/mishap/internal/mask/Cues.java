package dev.mishap.internal.mask;

import java.util.Locale;

/** Words that start the form of a secret without naming one. */
final class Cues {
  static final String ALL =
      "bearer basic negotiate ntlm identified rejected add_user change_password authenticate_user htpasswd chpasswd auth kty convertto-securestring required failing";

  static final Words WORDS = new Words(ALL);

  private Cues() {}

  static void follow(Passage text, int start, int end) {
    switch (text.text().substring(start, end).toLowerCase(Locale.ROOT)) {
      case "identified" -> Sql.identified(text, end);
      case "rejected" -> rejectedValue(text, end);
      case "required" -> jaasUsers(text, start, end);
      case "chpasswd" -> CommandLines.piped(text, start, true);
      case "kty" -> Tokens.webKey(text, end);
      case "convertto-securestring" ->
          CommandLines.positional(text, text.starts(end, " -string") ? end + 8 : end, 1);
      default -> {
        if (HttpHeaders.isScheme(text, start, end) && text.is(end, " %")) {
          HttpHeaders.afterScheme(text, end);
        } else if (text.text().startsWith("AUTH", start) && end - start == 4) {
          CommandLines.auth(text, end);
        } else if (text.starts(start, "failing row contains (")) {
          // PostgreSQL lists a whole row without the names of its columns.
          Sql.rows(text, KeyKind.KEY, end + " row contains ".length(), -1, true);
        } else if (text.starts(start, "htpasswd -")
            && text.find("b", end, text.wordEnd(end + 1)) >= 0) {
          int options = text.wordEnd(end + 1);
          CommandLines.positional(text, options, text.find("n", end, options) >= 0 ? 2 : 3);
        } else if (text.find("_", start, end) >= 0
            && text.find("rabbitmqctl", start - 60, start) >= 0) {
          CommandLines.positional(text, end, 2);
        }
      }
    }
  }

  /** A broker's JAAS entry lists its users as {@code user_name="x"}. */
  private static void jaasUsers(Passage text, int start, int end) {
    int limit = text.ends(start, "LoginModule ") ? end + 4 * Passage.LOOK : end;
    for (int i = end; i < limit && text.at(i) != ';'; i++) {
      if (text.at(i) <= ' ' && text.starts(i + 1, "user_") && text.isAssignment(i + 1)) {
        Values.assigned(text, KeyKind.PASSWORD, i + 1, text.wordEnd(i + 1) + 1);
      }
    }
  }

  /** Spring's validation messages quote the input, whichever field it was for. */
  private static void rejectedValue(Passage text, int end) {
    int start = end + " value [".length();
    if (text.starts(end, " value [") && !text.starts(start, "]") && !text.starts(start, "null]")) {
      int near = text.find("]", start, start + Passage.LOOK);
      boolean codes = near < 0 || text.find("]; codes [", start, start + Passage.LOOK) >= 0;
      text.mark(start, codes ? text.until("]; codes [", start) : near);
    }
  }
}
