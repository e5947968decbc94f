package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Secrets inside URLs and connection strings that have no name beside them. */
final class Addresses {
  private static final Words NO_USER =
      new Words(
          "mailto sip sips xmpp acct smtp to from cc bcc email mail serviceaccount group npm");

  /** Whoever has such an address can post to it, so its last part is a secret. */
  private static final Pattern WEBHOOK =
      Pattern.compile(
          """
          (?<=hooks.slack.com|hooks.zapier.com|webhook.office.com)/ | (?<=outlook.office.com)/webhook
          | (?<=discord.com|discordapp.com)/api/webhooks/ | (?<=api.telegram.org)/bot
          """,
          Pattern.COMMENTS);

  private static final Pattern AFTER_ORACLE =
      Pattern.compile(
          "(?is)(?<=(jdbc:oracle:|sqlplus|expdp|impdp|sqlldr|rman|connect |userid=).{0,32})");

  private static final Pattern SPACED =
      Pattern.compile("://[\\w.-]*:(?!\\s|\\d{1,5}\\b)(?=[^/\\n@]*@)");
  private static final Pattern COMPOUND = Pattern.compile(".*[a-z][A-Z-].+");
  private static final Pattern AGENT =
      Pattern.compile("[A-Z].*[A-Z].*(?<![Uu]s)([eo]r|Thread)([-\\d]*)");

  private Addresses() {}

  /** For the {@code @} of {@code user:x@host}, with or without a scheme. */
  static void userInfo(Passage text, int sign) {
    // Oracle takes a password in quotation marks.
    int quote = text.at(sign - 1) == '"' ? text.find("/\"", sign - 64, sign - 1) : -1;
    if (quote >= 0 && isOracleLogin(text, quote, sign)) {
      text.mark(quote + 2, sign - 1);
    }
    int start = sign;
    int signs = 0;
    int colon = -1;
    int slash = -1;
    while (start > sign - Passage.LOOK
        && text.at(start - 1) > ' '
        && text.at(start - 1) != '"'
        && signs < 8) {
      char c = text.at(start - 1);
      if (c == '/'
          && text.at(start - 2) == '/'
          && (text.at(start - 3) == ':' || text.at(start - 3) <= ' ')) {
        inUrl(text, start, colon, slash, sign);
        return;
      }
      start--;
      signs += c == '@' ? 1 : 0;
      colon = c == ':' ? start : colon;
      slash = c == '/' ? start : slash;
    }
    if (colon < 0 && slash < 0 && text.at(start - 1) == ' ') {
      // A space in the password is often the very reason why the address is in a message.
      int password = text.after(SPACED, text.find("://", start - 51, start));
      text.mark(password < 0 || text.find("@", password, sign) >= 0 ? sign : password, sign);
    }
    if (slash >= 0 && isOracleLogin(text, slash, sign)) {
      text.mark(slash + 1, sign);
    } else if (colon >= 0 && slash < 0) {
      withoutScheme(text, colon, sign);
    }
  }

  private static void inUrl(Passage text, int start, int colon, int slash, int sign) {
    if (colon < 0) {
      if (slash < 0
          && sign - start >= 8
          && Shapes.isMade(text, start, sign)
          && text.find("%40", start, sign) < 0) {
        text.mark(start, sign);
      }
      return;
    }
    int port = text.skip(colon + 1, "0123456789");
    boolean pastHost =
        (slash >= 0 && slash < colon)
            || (port > colon + 2 && port - colon <= 6 && text.is(port, "/;?,"))
            || (text.at(start) == '[')
            || text.find("=", start, colon) >= 0;
    if (!pastHost
        && !Shapes.isBlank(text, colon + 1, sign)
        && !text.equals(colon + 1, sign, "password")) {
      text.mark(colon + 1, sign);
    }
  }

  /** {@code scott/x@orcl}, which only its tools and its driver tell from a path. */
  private static boolean isOracleLogin(Passage text, int slash, int sign) {
    int user = text.wordStart(slash);
    return user < slash
        && text.after(AFTER_ORACLE, user) >= 0
        && !Shapes.isBlank(text, slash + 1, sign);
  }

  private static void withoutScheme(Passage text, int colon, int sign) {
    int user = text.wordStart(colon);
    int host = text.wordEnd(sign + 1);
    if (user == colon
        || host == sign + 1
        || text.isIn(NO_USER, user, colon)
        || text.find(":", colon + 1, sign) >= 0
        || isThreadName(text, user, colon, sign)
        // An object's identity hash.
        || Shapes.isObject(text, colon + 1)
        || (host - sign > 5 && text.skip(sign + 1, "0123456789abcdef") >= host)
        || Shapes.isBlank(text, colon + 1, sign)
        || Shapes.isQuantity(text, colon + 1, sign)) {
      return;
    }
    // Otherwise it is as likely a label and a mail address.
    boolean server =
        text.is(host, "(/") || (text.at(host) == ':' && Passage.isDigit(text.at(host + 1)));
    boolean mailbox =
        text.find(".", sign, host - 1) >= 0
            && Shapes.isPlain(
                text, colon + 1, Math.max(sign - 2, text.skipBack(sign, "0123456789")));
    if (server || (!mailbox && Shapes.isMade(text, colon + 1, sign))) {
      text.mark(colon + 1, sign);
    }
  }

  /** A thread is named as a class is, or in brackets, and may go on to say whom it works for. */
  static boolean isThreadName(Passage text, int label, int colon, int sign) {
    boolean enclosed = text.at(label - 1) == '[' || text.find("thread", label - 16, colon) >= 0;
    boolean capital = Character.isUpperCase(text.at(label));
    boolean compound = text.matches(COMPOUND, label, colon);
    boolean agent = text.matches(AGENT, label, colon);
    return (enclosed && agent)
        || ((enclosed ? capital || compound : agent)
            && !Shapes.isMade(text, colon + 1, text.find("@", colon, sign + 1)));
  }

  /** For a word that ends with ".com" or ".org", and has a slash after it. */
  static void webhook(Passage text, int hostEnd) {
    int start = text.after(WEBHOOK, hostEnd);
    int end = Extents.glance(text, start);
    if (start >= 0 && end - start >= 20 && !Shapes.isWritten(text, start, end)) {
      boolean bot = text.ends(start, "bot");
      text.mark(start, bot ? text.wordEnd(text.wordEnd(start) + 1) : Extents.word(text, start));
    }
  }
}
