package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** The words that messages are written in, as against those that people choose for passwords. */
final class Vocabulary {
  /** Stand where a value would, and say that there is none to see. */
  static final Words NO_VALUE =
      new Words(
          """
          null nil none undefined unset empty blank true false yes no on off n/a na unknown missing
          redacted hidden masked protected filtered omitted removed sensitive obfuscated censored
          required optional present absent provided enabled disabled default optional.empty xxx
          xxxx xxxxx xxxxxx xxxxxxxx string char[] byte[] chararray bytearray str boolean int
          """);

  private static final Words COMMON =
      new Words(
          """
          a an the this that these those it its you your we they he she one two all any some each
          both either neither other another same such only also already still just too very more
          less most least not never cannot can't don't doesn't isn't wasn't won't couldn't and or
          but if when while because than then as so of to in at by for from with without within
          into over under after before between against about via per is are was were be been being
          has have had do does did must may might can could should shall will would need needs
          please try again see check use enter provide specify set get got found match matches
          mismatch differ differs contain contains exceeds exceed expect expects requires require
          size length minimum maximum min max short long weak strong small large big few many
          invalid valid incorrect wrong bad illegal malformed corrupt unsupported unauthorized
          unauthorised unauthenticated forbidden unavailable unreachable unreadable unexpected
          unable unrecognized insufficient inactive active stale obsolete mandatory ambiguous
          duplicate failure failed fail fails error errors exception warning fatal problem timeout
          refused denied reset closed open lost broken busy down locked expired expire expires
          revoked rejected permission access connection connect network server service host socket
          file folder directory path resource request response status code reason cause message
          field column value values parameter argument option property attribute header key name
          type format policy rule constraint validation verification authentication authorization
          login account user username credentials characters character digits letters input output
          read write load parse decode decrypt encryption decryption signature certificate internal
          quota rate limit operation object entry item data content body end eof ok success done
          new old current previous last first next now here there nothing something disk vault
          secrets tokens keystore keyring keychain env environment stdin prompt hash hashing storage store change
          update recovery rotation manager provider based interactive publickey flow grant realm
          nicht darf muss ist sein kein ungültig zu der die das ne pas doit est être le la les el
          debe es ser de não deve il non essere moet niet
          """);

  private static final Words FIELDS =
      new Words(
          "id email mail phone address city country role roles age date time url title description salt token pin otp ssn iban session cookie");

  private static final Pattern TECHNICAL =
      Pattern.compile(
          """
          (?i: sha|md|[hrep]s|aes|rsa|ed|base|utf|oauth|pkcs|argon(id?)?|pbkdf|ipv|http|(tls|ssl)v?
             |krb|ntlmv|ec|u?int|varchar|db|win|java|[xvsh] )
          [-\\#\\d]{1,5}+ ( (?i:with.*|id) | (?<=[a-zA-Z]{3}[-\\#\\d]{1,5}) [A-Z][a-z]+ )?
          """,
          Pattern.COMMENTS);

  private static final Pattern ENDING =
      Pattern.compile("(?i)(?<=ed|ing|ion|ble|ive|[mi]ent|cure|[ao]ry|ous|ity|ly)");

  private Vocabulary() {}

  static boolean isCommon(Passage text, int start, int end) {
    int stop = text.skipBack(end, ".,:;!?");
    return text.isIn(COMMON, start, stop) || text.isIn(NO_VALUE, start, stop);
  }

  /** Whether it reads as the name of a field, as "email" and "created_at" do. */
  static boolean isName(Passage text, int start, int end) {
    int last = lastWord(text, start, end);
    return Shapes.isWritten(text, start, end)
        && (text.isIn(FIELDS, last, end) || isCommon(text, last, end));
  }

  static int lastWord(Passage text, int start, int end) {
    int last = text.skipBack(end, "abcdefghijklmnopqrstuvwxyz");
    return Math.max(start, Character.isUpperCase(text.at(last - 1)) ? last - 1 : last);
  }

  /** Whether these words read as a sentence, such as a validator's message or a cause. */
  static boolean isSentence(Passage text, int start) {
    int word = start;
    for (int count = 0; count < 5; count++) {
      int end = text.lettersEnd(word);
      end = text.at(end) == '\'' && text.at(end + 1) == 't' ? end + 2 : end;
      boolean more = text.at(end) == ' ' && !text.isLineEnd(end + 1);
      if (end == word || (count == 0 && !more)) {
        return false;
      }
      // What follows a password is often "for" or "at", so those need a common word before them.
      if (isCommon(text, word, end) && !(count == 1 && isPreposition(text, word, end))) {
        return true;
      }
      boolean capital =
          Character.isUpperCase(text.at(word)) && Character.isLowerCase(text.at(word + 1));
      if (count == 0
          && (capital || text.at(word) > 0x7f || text.ends(end, "ed") || text.ends(end, "ing"))) {
        return true;
      }
      if (!more || (count == 1 && isPreposition(text, word, end))) {
        return false;
      }
      word = end + 1;
    }
    return false;
  }

  static boolean hasEnglishEnding(Passage text, int end) {
    return text.after(ENDING, end) >= 0;
  }

  static boolean isPreposition(Passage text, int start, int end) {
    return text.equals(start, end, "for") || text.equals(start, end, "at");
  }

  /** Whether it is a name such as SHA256 or base64. */
  static boolean isTechnical(Passage text, int start, int end) {
    return text.matches(TECHNICAL, start, end);
  }
}
