package dev.mishap.internal.mask;

import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Knows which names hold secrets, in any case or spelling. */
final class SecretKeys {
  private static final List<String> PARTS =
      List.of(
          "password",
          "passwd",
          "pwd",
          "passphrase",
          "passcode",
          "secret",
          "token",
          "authorization",
          "authorisation",
          "cookie",
          "apikey",
          "session",
          "sessid",
          "credential",
          "privatekey",
          "accesskey",
          "accountkey",
          "signingkey",
          "encryptionkey",
          "csrf",
          "xsrf",
          "signature",
          "jwt",
          "cardnumber",
          "creditcard");

  /** Too short to look for inside other words: "pass" is in "passenger". */
  private static final Set<String> WORDS =
      Set.of("pass", "pw", "auth", "pin", "otp", "cvv", "cvc", "sig", "sid", "ssn");

  /** Words that ordinary sentences put before a colon. */
  private static final Set<String> PROSE =
      Set.of("token", "tokens", "session", "signature", "jwt", "cookie", "auth", "pass");

  /**
   * A key that ends so says something about a secret, as "session.timeout.ms" does, and holds none.
   */
  private static final List<String> ABOUT =
      List.of(
          "timeout",
          "timeoutms",
          "seconds",
          "ttl",
          "count",
          "length",
          "size",
          "factory",
          "enabled",
          "policy",
          "maxtokens");

  private final List<String> parts = new ArrayList<>(PARTS);

  SecretKeys(Collection<String> more) {
    for (String key : more) {
      if (!Text.fold(key).isEmpty()) {
        parts.add(Text.fold(key));
      }
    }
  }

  boolean matches(String key) {
    String folded = Text.fold(key);
    for (String part : parts) {
      if (folded.contains(part)) {
        return !onlyAbout(folded, part);
      }
    }
    return WORDS.contains(folded) || WORDS.contains(lastWord(key));
  }

  /** Whether a word before a colon labels a secret. "SessionException:" does not. */
  boolean labels(String key) {
    String folded = Text.fold(key);
    for (String part : parts) {
      if (folded.endsWith(part)
          || folded.endsWith(part + "s")
          || folded.endsWith(part + "id")
          || folded.endsWith(part + "key")) {
        return true;
      }
    }
    return WORDS.contains(folded);
  }

  static boolean prose(String key) {
    return PROSE.contains(Text.fold(key));
  }

  private static boolean onlyAbout(String folded, String part) {
    for (String ending : ABOUT) {
      // "account" ends with "count", and a key that the user added means what it says.
      if (folded.endsWith(ending) && !folded.endsWith("account") && PARTS.contains(part)) {
        return true;
      }
    }
    return folded.contains("tokenizer") || folded.contains("secretary");
  }

  private static String lastWord(String key) {
    int start = key.length() - 1;
    while (start > 0
        && Character.isLetter(key.charAt(start - 1))
        && !(Character.isUpperCase(key.charAt(start))
            && Character.isLowerCase(key.charAt(start - 1)))) {
      start--;
    }
    return Text.fold(key.substring(Math.max(start, 0)));
  }
}
