package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Secrets that a script or a query passes to a well-known function as its last argument. */
final class Calls {
  private static final Words AFTER_A_USER =
      new Words(
          "login authenticate basic basicauth setbasicauth createcredential createconnection passwordauthentication usernamepasswordcredentials basicawscredentials networkcredential pgp_sym_encrypt pgp_sym_decrypt aes_encrypt aes_decrypt");
  private static final Words AFTER_A_URL_AND_A_USER =
      new Words("getconnection newinstance connect");
  private static final Pattern USER = Pattern.compile("\\([^,)]*+, *");
  private static final Pattern URL_AND_USER = Pattern.compile("\\(\\W*jdbc:([^,)]*+, *){2}");

  private Calls() {}

  /** For a word that has a parenthesis after it. */
  static void arguments(Passage text, int start, int open) {
    int name = open;
    while (name > start && text.at(name - 1) != '.') {
      name--;
    }
    int last =
        text.isIn(AFTER_A_USER, name, open)
            ? text.after(USER, open)
            : text.isIn(AFTER_A_URL_AND_A_USER, name, open) ? text.after(URL_AND_USER, open) : -1;
    if (text.quoteAt(last) > 0) {
      Values.quoted(text, KeyKind.PASSWORD, last);
    } else if (last > 0
        && text.at(text.wordEnd(last)) != '='
        && text.at(Extents.glance(text, last)) == ')') {
      // The toString of such a pair has no quotation marks.
      Values.assigned(text, KeyKind.MENTION, last, last);
    }
  }
}
