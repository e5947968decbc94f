package dev.mishap.internal.mask;

import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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
  private static final List<String> ALL =
      Stream.of(
              PASSWORDS, SECRETS, TOKENS, NUMBERS, AUTHORIZATIONS, list("session signature cookie"))
          .flatMap(List::stream)
          .toList();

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
          "value values string str text data base confirm confirmation again repeat new old plain raw hash enc encrypted encoded b hex bytes prod dev test unique uq uk");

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

  /** A name's words are parted by anything but a letter, and by case, as in "APIKey". */
  private static final Pattern WORD =
      Pattern.compile("\\p{Lu}+(?!\\p{Ll})[\\p{Lo}\\p{Lm}]*|\\p{Lu}?[\\p{L}&&\\P{Lu}]+");

  private final List<String> added;
  private final List<String> exempt;

  private final Sieve sieve = new Sieve();
  private final RecentTexts harmless = new RecentTexts();

  SecretKeys(Collection<String> more, Collection<String> except) {
    added = folded(more);
    exempt = folded(except);
    List<String> stems =
        list(
            "pass secret auth key psk senha pin otp cvv cvc ssn sig sid code appid verifier artapi honeycomb");
    Stream.of(stems, ALL, list(Cues.ALL), added).flatMap(List::stream).forEach(sieve::add);
  }

  /** Passes every name that may have a kind, but for those that end with "pw". */
  Sieve sieve() {
    return sieve;
  }

  /** Whether the value under this key of a map, a header or a form is a secret. */
  boolean matches(String key) {
    if (harmless.contains(key)) {
      return false;
    }
    KeyKind kind = kind(key);
    boolean secret = kind != KeyKind.NONE && kind != KeyKind.KEY;
    if (!secret) {
      harmless.add(key);
    }
    return secret;
  }

  boolean isExempt(String key) {
    return !exempt.isEmpty()
        && (exempt.contains(Text.fold(key)) || exempt.contains(Text.fold(lastPart(key))));
  }

  /** Returns a field's own name, from a path such as {@code page.token} or {@code page[token]}. */
  static String lastPart(String path) {
    return path.substring(Math.max(path.lastIndexOf('.'), path.lastIndexOf('[')) + 1);
  }

  KeyKind kind(String name) {
    String key = name.substring(Math.max(0, name.length() - Passage.LOOK));
    if (isExempt(key)) {
      return KeyKind.NONE;
    }
    String folded = Text.fold(key);
    if (containsAny(folded, added)) {
      return KeyKind.PASSWORD;
    }
    List<String> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(key); word.find(); ) {
      words.add(word.group().toLowerCase(Locale.ROOT));
    }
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
    Predicate<List<String>> endsWith = endings -> endings.stream().anyMatch(name::endsWith);
    if (endsWith.test(PASSWORDS) || SHORT_PASSWORDS.has(last)) {
      return KeyKind.PASSWORD;
    } else if (endsWith.test(SECRETS)) {
      return KeyKind.SECRET;
    } else if (endsWith.test(TOKENS)) {
      return KeyKind.TOKEN;
    } else if (endsWith.test(NUMBERS) || SHORT_NUMBERS.has(last)) {
      return KeyKind.NUMBER;
    } else if (endsWith.test(AUTHORIZATIONS)) {
      return KeyKind.AUTHORIZATION;
    }
    return name.endsWith("cookie") || name.endsWith("cookies") ? KeyKind.COOKIE : KeyKind.NONE;
  }

  private static KeyKind byMention(String folded, List<String> words) {
    String last = words.get(words.size() - 1);
    if (containsAny(folded, ALL)
        || SHORT_MENTIONS.has(last)
        || (last.equals("info") && words.contains("auth"))) {
      return KeyKind.MENTION;
    }
    boolean lookup = words.size() > 1 && LOOKUP_KEYS.has(words.get(words.size() - 2));
    return (last.endsWith("key") && !lookup) || GRANTS.has(folded) ? KeyKind.KEY : KeyKind.NONE;
  }

  private static boolean containsAny(String name, List<String> parts) {
    return parts.stream().anyMatch(name::contains);
  }

  private static List<String> folded(Collection<String> names) {
    return names.stream().map(Text::fold).filter(name -> !name.isEmpty()).toList();
  }

  private static List<String> list(String words) {
    return Text.split(words, ' ');
  }
}
