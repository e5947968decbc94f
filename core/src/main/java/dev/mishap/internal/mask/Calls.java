package dev.mishap.internal.mask;

/** Secrets that a script or a query passes to a well-known function as its last argument. */
final class Calls {
  private static final Words AFTER_A_USER =
      new Words(
          "login authenticate basic basicauth setbasicauth createcredential createconnection passwordauthentication usernamepasswordcredentials basicawscredentials networkcredential pgp_sym_encrypt pgp_sym_decrypt aes_encrypt aes_decrypt");
  private static final Words AFTER_A_URL_AND_A_USER =
      new Words("getconnection newinstance connect");

  private Calls() {}

  /** For a word that has a parenthesis after it. */
  static void arguments(Passage text, int start, int open) {
    int name = open;
    while (name > start && text.at(name - 1) != '.') {
      name--;
    }
    int wanted =
        text.isIn(AFTER_A_USER, name, open)
            ? 1
            : text.isIn(AFTER_A_URL_AND_A_USER, name, open)
                    && text.find("jdbc:", open, open + 8) >= 0
                ? 2
                : -1;
    int i = open + 1;
    for (int argument = 0; argument < wanted; argument++) {
      int comma = text.find(",", i, i + Passage.LOOK);
      if (comma < 0 || text.find(")", i, comma) >= 0) {
        return;
      }
      i = text.skip(comma + 1, " ");
    }
    if (wanted > 0 && text.quoteAt(i) > 0) {
      Values.quoted(text, KeyKind.PASSWORD, i);
    } else if (wanted > 0
        && text.at(text.wordEnd(i)) != '='
        && text.at(Extents.glance(text, i)) == ')') {
      // The toString of such a pair has no quotation marks.
      Values.assigned(text, KeyKind.MENTION, i, i);
    }
  }
}
