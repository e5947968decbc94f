package dev.mishap.internal.mask;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the model-written messages, and makes up a secret for each of their placeholders. */
final class Corpus {
  private static final String LOWER = "abcdefghijklmnopqrstuvwxyz";
  private static final String UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
  private static final String DIGITS = "0123456789";
  private static final String ALNUM = LOWER + UPPER + DIGITS;
  private static final Pattern PLACEHOLDER = Pattern.compile("«([a-z0-9-]+)(?::(\\d+))?»");

  /** A row as it is written, and as it is filled in. */
  record Message(String row, String text, List<String> secrets) {
    /** Whether any five characters in a row of a secret, or all of a shorter one, are left. */
    boolean leaksIn(String masked) {
      String rest = PLACEHOLDER.matcher(row).replaceAll(" ");
      for (String secret : secrets) {
        int window = Math.min(5, secret.length());
        for (int i = 0; i + window <= secret.length(); i++) {
          String part = secret.substring(i, i + window);
          if (masked.contains(part) && !rest.contains(part)) {
            return true;
          }
        }
      }
      return false;
    }
  }

  private final Random random;

  Corpus(long seed) {
    random = new Random(seed);
  }

  List<Message> read(String name) throws IOException {
    try (InputStream in = Corpus.class.getResourceAsStream("/masking/" + name + ".txt")) {
      return new String(in.readAllBytes(), UTF_8).lines().map(this::fill).toList();
    }
  }

  Message fill(String row) {
    List<String> secrets = new ArrayList<>();
    String text =
        PLACEHOLDER
            .matcher(row.replace('⏎', '\n').replace('⇥', '\t'))
            .replaceAll(
                match -> {
                  String kind = match.group(1);
                  String secret =
                      secret(kind, match.group(2) == null ? 0 : Integer.parseInt(match.group(2)));
                  secrets.add(secret);
                  String edge = "-----%s PRIVATE" + " KEY-----";
                  return Matcher.quoteReplacement(
                      kind.equals("pem")
                          ? edge.formatted("BEGIN") + "\n" + secret + "\n" + edge.formatted("END")
                          : secret);
                });
    return new Message(row, text, secrets);
  }

  private String secret(String kind, int length) {
    return switch (kind) {
      case "word" ->
          (random.nextBoolean() ? of(UPPER, 1) : "") + weak() + of(DIGITS, 1 + random.nextInt(4));
      case "weak" -> weak();
      case "strong" ->
          of(ALNUM, 1)
              + of(ALNUM + "!#$%*+-_^~", 5)
              + of("!#$%*+-_^~", 1)
              + of(ALNUM + "!#$%*+-_^~", 6)
              + of(DIGITS, 1);
      case "phrase" -> weak() + " " + weak() + " " + weak();
      case "hex" -> of(DIGITS + "abcdef", length);
      case "alnum" -> of(ALNUM, length);
      case "upper" -> of(UPPER + DIGITS, length);
      case "b64" -> of(ALNUM + "+/", length);
      case "url64" -> of(ALNUM + "-_", length);
      case "digits" -> of(DIGITS, length);
      case "jwt" ->
          "ey" + "J" + secret("url64", 33) + "." + secret("url64", 80) + "." + secret("url64", 43);
      case "card" -> card();
      case "card-spaced" -> card().replaceAll("(....)(?=.)", "$1 ");
      case "card-dashed" -> card().replaceAll("(....)(?=.)", "$1-");
      case "pem" -> secret("b64", 64) + "\n" + secret("b64", 64) + "\n" + secret("b64", 22) + "==";
      default -> throw new IllegalArgumentException("No such placeholder: " + kind);
    };
  }

  private String weak() {
    StringBuilder word = new StringBuilder();
    for (int i = 3 + random.nextInt(2); i > 0; i--) {
      word.append(of("bdfgklmnprstvz", 1)).append(of("aeiou", 1));
    }
    return word.toString();
  }

  private String card() {
    String digits = List.of("41", "45", "51", "55").get(random.nextInt(4)) + of(DIGITS, 13);
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      int value = (digits.charAt(i) - '0') * (i % 2 == 0 ? 2 : 1);
      sum += value / 10 + value % 10;
    }
    return digits + (10 - sum % 10) % 10;
  }

  private String of(String alphabet, int length) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < length; i++) {
      text.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return text.toString();
  }
}
