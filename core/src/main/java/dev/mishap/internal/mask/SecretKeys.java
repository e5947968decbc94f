package dev.mishap.internal.mask;

import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Knows which names hold secrets, in any case or spelling. Immutable. */
final class SecretKeys {
  private static final List<String> PASSWORDS =
      list(
          "password passwd pwd passphrase passcode passwort kennwort motdepasse contraseña contrasena wachtwoord 密码 パスワード пароль securityanswer mnemonic storepass keypass requirepass masterauth");
  private static final List<String> SECRETS = list("secret secretkey");
  private static final List<String> TOKENS =
      list(
          "token apikey credential credentials privatekey accesskey accountkey signingkey encryptionkey masterkey sharedkey licensekey authkey sessionkey subscriptionkey unsealkey recoverykey sessionid sessid csrf xsrf jwt rememberme");
  private static final List<String> NUMBERS = list("cardnumber creditcard securitycode");
  private static final List<String> AUTHORIZATIONS = list("authorization authorisation");
  private static final List<String> MENTIONS = list("session signature cookie");

  /** Too short to look for inside other words: "pass" is in "passenger". */
  private static final Words SHORT_PASSWORDS = new Words("pass pw psk senha");

  private static final Words SHORT_NUMBERS = new Words("pin otp totp cvv cvc ssn");
  private static final Words SHORT_MENTIONS = new Words("auth sig sid");
  private static final List<String> OTHER_WORDS =
      list("tokeniz tokenis secretar passwordless cookiecutter");

  /** A name that ends so says something about a secret, as session.timeout.ms does. */
  private static final Words ABOUT =
      new Words(
          """
          timeout ms millis seconds secs minutes hours days ttl count length size factory enabled
          disabled policy policies type types name names file path dir folder location url uri
          endpoint class provider providers algorithm alg encoder encoding format mode method
          methods mechanism scheme source header parameter param prefix pattern regex field column
          table ref reference arn alias version expiry expires expiration expired at time date age
          interval duration limit max min attempts required length strength store cache manager
          service handler filter exception error status state scope scopes issuer audience domain
          index stdin env port host server region cron usage used total remaining changed change
          reset validity lifetime threshold label message prompt
          """);

  /** Endings that leave a name what it was, as in password_confirmation and secretString. */
  private static final Words NEUTRAL =
      new Words(
          "value values string str text data base confirm confirmation again repeat new old plain raw hash enc encrypted encoded b hex bytes prod dev test");

  private static final Words FLAGS =
      new Words(
          "has is use show hide allow require requires max min num total no skip enable label msg hint error");

  /** Other names that hold a key if their value is random. */
  private static final Words GRANTS =
      new Words("code authcode devicecode codeverifier appid xjfrogartapi xhoneycombteam");

  /** Keys that find things, and unlock nothing. */
  private static final Words LOOKUP_KEYS =
      new Words(
          "idempotency idempotence partition sort routing cache primary foreign object public pub message record row lock business dedup deduplication correlation host hash range shard unique group job issue project entity request websocket instance definition");

  private final List<String> added = new ArrayList<>();

  private final Sieve sieve = new Sieve();
  private final RecentTexts harmless = new RecentTexts();

  SecretKeys(Collection<String> more) {
    for (String key : more) {
      if (!Text.fold(key).isEmpty()) {
        added.add(Text.fold(key));
      }
    }
    List<String> stems =
        list(
            "pass secret auth key psk senha pin otp cvv cvc ssn sig sid code appid verifier artapi honeycomb");
    for (List<String> words :
        List.of(stems, PASSWORDS, TOKENS, NUMBERS, MENTIONS, list(Cues.ALL), added)) {
      for (String word : words) {
        sieve.add(word);
      }
    }
  }

  /** Passes every name that may have a kind, but for those that end with "pw". */
  Sieve sieve() {
    return sieve;
  }

  /** Whether the value under this key of a map, a header or a form is a secret. */
  boolean matches(String key) {
    if (key.length() > Passage.LOOK) {
      return matches(key.substring(key.length() - Passage.LOOK));
    }
    if (harmless.contains(key)) {
      return false;
    }
    KeyKind kind =
        sieve.passes(key) || key.regionMatches(true, key.length() - 2, "pw", 0, 2)
            ? kind(key)
            : KeyKind.NONE;
    boolean secret = kind != KeyKind.NONE && kind != KeyKind.KEY;
    if (!secret) {
      harmless.add(key);
    }
    return secret;
  }

  KeyKind kind(String key) {
    String folded = Text.fold(key);
    if (containsAny(folded, added)) {
      return KeyKind.PASSWORD;
    }
    List<String> words = words(key);
    while (words.size() > 1 && NEUTRAL.has(words.get(words.size() - 1))) {
      words.remove(words.size() - 1);
    }
    if (words.isEmpty() || containsAny(folded, OTHER_WORDS)) {
      return KeyKind.NONE;
    }
    String last = words.get(words.size() - 1);
    KeyKind kind = byEnding(String.join("", words), last);
    if (kind == KeyKind.NONE && !ABOUT.has(last)) {
      kind = byMention(folded, words);
    }
    if (words.size() > 1
        && ((FLAGS.has(words.get(0)) && !words.get(0).equals("require"))
            || words.contains("forgot")
            || folded.startsWith("logginglevel"))) {
      return kind == KeyKind.NONE || last.endsWith("s") ? KeyKind.NONE : KeyKind.MENTION;
    }
    return kind;
  }

  private static KeyKind byEnding(String name, String last) {
    if (endsWithAny(name, PASSWORDS) || SHORT_PASSWORDS.has(last)) {
      return KeyKind.PASSWORD;
    }
    if (endsWithAny(name, SECRETS)) {
      return KeyKind.SECRET;
    }
    if (endsWithAny(name, TOKENS)) {
      return KeyKind.TOKEN;
    }
    if (endsWithAny(name, NUMBERS) || SHORT_NUMBERS.has(last)) {
      return KeyKind.NUMBER;
    }
    if (endsWithAny(name, AUTHORIZATIONS)) {
      return KeyKind.AUTHORIZATION;
    }
    return name.endsWith("cookie") || name.endsWith("cookies") ? KeyKind.COOKIE : KeyKind.NONE;
  }

  private static KeyKind byMention(String folded, List<String> words) {
    String last = words.get(words.size() - 1);
    for (List<String> parts :
        List.of(PASSWORDS, SECRETS, TOKENS, NUMBERS, AUTHORIZATIONS, MENTIONS)) {
      if (containsAny(folded, parts)) {
        return KeyKind.MENTION;
      }
    }
    if (SHORT_MENTIONS.has(last) || (last.equals("info") && words.contains("auth"))) {
      return KeyKind.MENTION;
    }
    boolean lookup = words.size() > 1 && LOOKUP_KEYS.has(words.get(words.size() - 2));
    return (last.endsWith("key") && !lookup) || GRANTS.has(folded) ? KeyKind.KEY : KeyKind.NONE;
  }

  /** Splits at anything but a letter, and where the case changes, as in "APIKey". */
  private static List<String> words(String key) {
    List<String> words = new ArrayList<>(4);
    int start = 0;
    for (int i = 0; i <= key.length(); i++) {
      boolean letter = i < key.length() && Character.isLetter(key.charAt(i));
      if (!letter || (i > start && startsHump(key, i))) {
        if (i > start) {
          words.add(key.substring(start, i).toLowerCase(Locale.ROOT));
        }
        start = letter ? i : i + 1;
      }
    }
    return words;
  }

  private static boolean startsHump(String key, int i) {
    return Character.isUpperCase(key.charAt(i))
        && (Character.isLowerCase(key.charAt(i - 1))
            || (i + 1 < key.length() && Character.isLowerCase(key.charAt(i + 1))));
  }

  private static boolean endsWithAny(String name, List<String> endings) {
    for (int i = 0; i < endings.size(); i++) {
      if (name.endsWith(endings.get(i))) {
        return true;
      }
    }
    return false;
  }

  private static boolean containsAny(String name, List<String> parts) {
    for (int i = 0; i < parts.size(); i++) {
      if (name.contains(parts.get(i))) {
        return true;
      }
    }
    return false;
  }

  private static List<String> list(String words) {
    return Text.split(words, ' ');
  }
}
