package dev.mishap.internal.mask;

/** Words that start the form of a secret without naming one. */
final class Cues {
  static final String ALL =
      "bearer basic negotiate ntlm identified rejected add_user change_password authenticate_user htpasswd chpasswd auth kty convertto-securestring required";

  private static final Words WORDS = new Words(ALL);

  private Cues() {}

  static boolean is(Passage text, int start, int end) {
    return text.isIn(WORDS, start, end);
  }

  static void follow(Passage text, int start, int end) {
    if (HttpHeaders.isScheme(text, start, end)) {
      if (text.is(end, " %")) {
        HttpHeaders.afterScheme(text, end);
      }
    } else if (text.equals(start, end, "identified")) {
      Sql.identified(text, end);
    } else if (text.equals(start, end, "rejected")) {
      rejectedValue(text, end);
    } else if (text.equals(start, end, "auth")) {
      if (Shapes.isConstant(text, start, end)) {
        CommandLines.auth(text, end);
      }
    } else if (text.equals(start, end, "required")) {
      jaasUsers(text, start, end);
    } else if (text.equals(start, end, "chpasswd")) {
      CommandLines.piped(text, start, true);
    } else if (text.equals(start, end, "kty")) {
      Tokens.webKey(text, end);
    } else if (text.starts(start, "convertto")) {
      CommandLines.positional(text, text.starts(end, " -string") ? end + 8 : end, 1);
    } else if (text.equals(start, end, "htpasswd")) {
      int options = text.wordEnd(end + 1);
      if (text.at(end + 1) == '-' && text.find("b", end, options) >= 0) {
        CommandLines.positional(text, options, text.find("n", end, options) >= 0 ? 2 : 3);
      }
    } else if (text.find("rabbitmqctl", start - 60, start) >= 0) {
      CommandLines.positional(text, end, 2);
    }
  }

  /** A broker's JAAS entry lists its users as {@code user_name="x"}. */
  private static void jaasUsers(Passage text, int start, int end) {
    if (!text.ends(start, "LoginModule ")) {
      return;
    }
    for (int i = end; i < end + 4 * Passage.LOOK && i < text.length() && text.at(i) != ';'; i++) {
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
