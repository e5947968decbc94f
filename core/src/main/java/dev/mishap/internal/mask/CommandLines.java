package dev.mishap.internal.mask;

import java.util.Map;
import java.util.regex.Pattern;

/** Secrets among a command's arguments, in a line or in a printed list. */
final class CommandLines {
  /** What may stand between two arguments. */
  private static final String BETWEEN = " ,";

  /** The tools that take a password attached to {@code -p}. */
  private static final Words ATTACHING =
      new Words(
          "mysql mysqldump mysqladmin mysqlimport mysqlcheck mysqlpump mysqlsh mariadb mariadb-dump 7z 7za rar unrar sshpass");

  private static final Words SNMP = new Words("snmpget snmpwalk snmpset snmpbulkwalk");

  /** For each short option, the tools that take a password after it. */
  private static final Map<Character, Words> TOOLS =
      Map.of(
          'p',
              new Words(
                  "sshpass login cqlsh mongo mongosh mongodump mongorestore mongoexport mongoimport rabbitmqadmin beeline cypher-shell sqlline xfreerdp rdesktop psexec hdbsql isql"),
          'P',
              new Words(
                  "sqlcmd bcp osql isql tsql ipmitool mosquitto_pub mosquitto_sub zip unzip ssh-keygen"),
          'a', new Words("redis-cli valkey-cli redis-benchmark"),
          'w',
              new Words(
                  "ldapsearch ldapadd ldapmodify ldapdelete ldapwhoami ldappasswd vsql add-generic-password"),
          's', new Words("ldappasswd slappasswd"),
          'N', new Words("ssh-keygen"),
          'k', new Words("openssl nuget"),
          'K', new Words("openssl"));

  private static final Words WITH_USER_INFO =
      new Words("curl etcdctl smbclient rpcclient net http");
  private static final Words USER_OPTIONS =
      new Words("-u --user --proxy-user --username -a --auth");

  private static final Pattern USER = Pattern.compile("[^\\s:%\"',]*+[:%]");

  private CommandLines() {}

  /** For a word that starts with a dash. */
  static void option(Passage text, KeyKind kind, int start, int end) {
    int value = argumentAfter(text, start, end);
    // A password that is attached to -p may have a secret's name in it.
    if (kind == KeyKind.NONE || text.at(start + 1) == 'p') {
      shortOption(text, start, end, value);
    }
    if (kind != KeyKind.NONE && value >= 0) {
      named(text, kind, start, value);
    } else if (text.isIn(USER_OPTIONS, start, end) && follows(text, WITH_USER_INFO, start)) {
      userInfo(text, text.at(end) == '=' ? end + 1 : value);
    }
    if (text.equals(start, end, "--password-stdin")) {
      piped(text, start, false);
    }
  }

  /** What an earlier {@code echo} hands to a tool, alone or after a user's name. */
  static void piped(Passage text, int tool, boolean withUser) {
    int echo = text.find("echo ", tool - Passage.LOOK, tool);
    int start = text.skip(text.starts(echo + 5, "-n ") ? echo + 8 : echo + 5, " ");
    if (echo >= 0 && withUser) {
      userInfo(text, start);
    } else if (echo >= 0) {
      argument(text, start);
    }
  }

  /** For {@code rabbitmqctl add_user name x} and {@code htpasswd -b file name x}. */
  static void positional(Passage text, int end, int place) {
    int start = text.skip(end, BETWEEN);
    for (int i = 1; i < place; i++) {
      start = text.skip(Extents.glance(text, start), BETWEEN);
    }
    if (start > end && !Vocabulary.isCommon(text, start, Extents.glance(text, start))) {
      argument(text, start);
    }
  }

  /** For Redis's {@code AUTH x} and {@code AUTH user x}. */
  static void auth(Passage text, int end) {
    int start = end;
    for (int i = 0; i < 2 && text.is(start, BETWEEN); i++) {
      int value = text.skip(start, BETWEEN);
      start = Extents.glance(text, value);
      if (Shapes.isMade(text, value, start)) {
        markArgument(text, value);
      }
    }
  }

  private static void named(Passage text, KeyKind kind, int option, int value) {
    int end = Extents.glance(text, value);
    boolean usage = text.at(option - 1) == '[' && text.at(end) == ']';
    if (text.starts(value, "pass:")) {
      argument(text, value + 5);
    } else if (text.quoteAt(value) > 0) {
      Values.quoted(text, kind, value);
    } else if (Values.isSecret(text, kind, value, end)
        && !text.starts(value, "id=")
        && !text.starts(value, "type=")
        && (Shapes.isMade(text, value, end)
            || !(usage
                || isName(text, option, value, end)
                || Vocabulary.isCommon(text, value, end)))) {
      markArgument(text, value);
    }
  }

  /** A usage line's {@code --password PASSWORD}. */
  private static boolean isName(Passage text, int option, int start, int end) {
    return Shapes.isConstant(text, start, end)
        && text.find(text.text().substring(start, Math.min(end, start + 3)), option, start) >= 0;
  }

  private static void shortOption(Passage text, int start, int end, int value) {
    char letter = text.at(start + 1);
    boolean attached =
        end > start + 2
            || (text.at(end) > ' ' && !text.is(end, ",]") && text.quoteAt(start - 1) == 0);
    if (!attached && value < 0) {
      return;
    }
    Words separate = text.is(start + 1, "AXc") ? SNMP : TOOLS.get(letter);
    Words tools = !attached ? separate : letter == 'p' ? ATTACHING : null;
    int secret = attached ? start + 2 : value;
    int stop = tools == null ? secret : Extents.glance(text, secret);
    if (tools != null && follows(text, tools, start)) {
      if (!Shapes.isNumber(text, secret, stop, 5)
          && !text.equals(secret, stop, "password")
          && !Vocabulary.isCommon(text, secret, stop)) {
        argument(text, secret);
      }
    } else if (letter == 'p'
        && !attached
        && Shapes.isMade(text, value, stop)
        && follows(text, USER_OPTIONS, start)) {
      // Most tools that take a user with -u take the password with -p.
      markArgument(text, value);
    }
  }

  /** {@code user:x}, and Samba's {@code user%x}. */
  private static void userInfo(Passage text, int value) {
    int inner = value + text.quoteAt(value);
    int secret = text.after(USER, inner);
    if (secret >= 0 && !Shapes.isBlank(text, secret, Extents.glance(text, secret))) {
      text.mark(secret, inner > value ? Extents.quoted(text, value) : Extents.word(text, secret));
    }
  }

  /** Returns where the next argument starts, or -1 if it is an option or there is none. */
  private static int argumentAfter(Passage text, int start, int end) {
    int after = text.quoteAt(start - 1) > 0 ? end + text.quoteAt(end) : end;
    int value = text.skip(after, BETWEEN);
    // A password may start with a dash, but is then no word.
    boolean option =
        text.at(value) == '-'
            && (text.at(value + 1) == '-'
                || !Shapes.isMade(text, value, Extents.glance(text, value)));
    boolean mentioned = after > end && text.at(after) != ',';
    boolean none = value == after || text.isLineEnd(value) || text.starts(value, "| ");
    return none || option || mentioned ? -1 : value;
  }

  private static void argument(Passage text, int start) {
    if (text.quoteAt(start) > 0) {
      Values.quoted(text, KeyKind.PASSWORD, start);
    } else if (Values.isSecret(text, KeyKind.PASSWORD, start, Extents.glance(text, start))) {
      markArgument(text, start);
    }
  }

  private static void markArgument(Passage text, int start) {
    text.mark(start, Extents.argument(text, start));
  }

  /** Whether one of these words comes shortly before, in the same command. */
  private static boolean follows(Passage text, Words words, int place) {
    int end = place;
    while (end > Math.max(0, place - Passage.LOOK) && text.at(end - 1) != '|') {
      int start = text.wordStart(end);
      if (text.isIn(words, start, text.ends(end, ".exe") ? end - 4 : end)) {
        return true;
      }
      end = Math.min(start, end - 1);
    }
    return false;
  }
}
