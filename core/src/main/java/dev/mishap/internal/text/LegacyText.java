package dev.mishap.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A file that is not valid Unicode, read in the encoding that it declares or that fits its
 * language.
 *
 * @param text the best reading
 * @param doubt why that reading may be wrong and what to do, or null if it is sound
 * @param garbled whether it is certainly wrong
 */
public record LegacyText(String text, @Nullable String doubt, boolean garbled) {
  /** Comments and keys, which say nothing of whether the values can be read. */
  private static final String NOT_VALUES =
      "(?md)(?:^|(?<=\r))[ \t]*(?:[#!][^\r\n]*|[\\w.$-]+[ \t]*[=:])";

  private static final String NOT_CONTENT =
      "(?s)<!--.*?-->|\\{\\{!.*?}}|/\\*.*?\\*/|<[\\x00-\\x7f&&[^<>]]*>|\\{\\{[\\w#^/>. ]*}}";

  private static final String WESTERN = "windows-1252";

  /** What an encoding's score is raised by if it is not the language's most usual one. */
  private static final int UNUSUAL = 2;

  private record Reading(String charset, String text, int score) {}

  public static LegacyText ofProperties(byte[] bytes, Locale language) throws IOException {
    return of(bytes, without(NOT_VALUES, bytes), null, language);
  }

  public static LegacyText ofPage(byte[] bytes, @Nullable Charset declared, Locale language)
      throws IOException {
    return of(bytes, without(NOT_CONTENT, bytes), declared, language);
  }

  private static byte[] without(String pattern, byte[] bytes) {
    return new String(bytes, ISO_8859_1).replaceAll(pattern, " ").getBytes(ISO_8859_1);
  }

  private static LegacyText of(
      byte[] bytes, byte[] sample, @Nullable Charset declared, Locale language) throws IOException {
    String lenient = TextFiles.decode(bytes);
    if (lenient.contains("\u001b$B") && Charset.isSupported("ISO-2022-JP")) {
      return new LegacyText(decode(bytes, "ISO-2022-JP"), null, false);
    }
    String utf8 = new String(sample, UTF_8);
    int stray = count(utf8, 0xfffd, 0xfffd);
    int valid = count(utf8, 0x80, 0xfffc);
    if (valid >= 4 && valid >= 3 * stray) {
      return western(lenient, strayOnly(sample), language);
    }
    if (declared != null && isClean(new String(sample, declared))) {
      return new LegacyText(decode(bytes, declared.name()), null, false);
    }
    Alphabet alphabet = Alphabet.of(language);
    String judged = valid >= stray ? strayOnly(sample) : TextFiles.lenient(sample);
    if (alphabet == null || stray == 0) {
      return western(lenient, judged, language);
    }
    // A file for Russian may hold French that nobody has translated yet.
    List<Reading> readings = readings(sample, alphabet);
    if (readings.get(0).charset().equals(WESTERN)
        || (!alphabet.isLatin()
            && WesternText.isPlainlyWestern(TextFiles.lenient(sample), language))) {
      boolean agreed = readings.size() > 1 && readings.get(1).text().equals(readings.get(0).text());
      return agreed && alphabet.isLatin()
          ? new LegacyText(lenient, null, false)
          : western(lenient, judged, language);
    }
    Reading best = readings.get(0);
    if (!isClean(best.text())
        || best.score() > Oddness.MOST_ON_AVERAGE * count(best.text(), 0x80, 0xffff) + 8) {
      return new LegacyText(lenient, notUtf8(language) + "; save it as UTF-8", true);
    }
    // Latin encodings differ in few letters, so there a rival that fits as well is a real one.
    int lead = UNUSUAL + (alphabet.isLatin() ? 1 : 0);
    String doubt = null;
    for (Reading rival : readings) {
      if (!rival.text().equals(best.text()) && rival.score() < best.score() + lead) {
        doubt =
            "it is not UTF-8 and was read as "
                + best.charset()
                + ", but its encoding may be "
                + rival.charset()
                + "; save it as UTF-8";
      }
    }
    return new LegacyText(decode(bytes, best.charset()), doubt, false);
  }

  /** Returns the likeliest first. */
  private static List<Reading> readings(byte[] sample, Alphabet alphabet) {
    List<Reading> readings = new ArrayList<>();
    String western = TextFiles.lenient(sample);
    readings.add(new Reading(WESTERN, western, Oddness.of(western, alphabet)));
    int unusual = 0;
    for (String charset : alphabet.charsets()) {
      // A trimmed Java runtime may lack some.
      if (Charset.isSupported(charset)) {
        String text = new String(sample, Charset.forName(charset));
        Reading reading = new Reading(charset, text, Oddness.of(text, alphabet) + unusual);
        int place = readings.size();
        while (place > 0 && readings.get(place - 1).score() > reading.score()) {
          place--;
        }
        readings.add(place, reading);
      }
      unusual = UNUSUAL;
    }
    return readings;
  }

  private static LegacyText western(String text, String sample, Locale language) {
    String word = WesternText.oddWord(sample, language);
    if (word == null) {
      return new LegacyText(text, null, false);
    }
    String doubt =
        notUtf8(language)
            + " (as Windows-1252 it has \""
            + Text.line(Text.cut(word, 60))
            + "\"); save it as UTF-8";
    return new LegacyText(text, doubt, WesternText.isGarbled(sample, language));
  }

  private static String notUtf8(Locale language) {
    return "its encoding is not UTF-8, and does not seem to be one for the language "
        + language.toLanguageTag();
  }

  /** What is valid UTF-8 is right in any script, so only the other bytes are judged. */
  private static String strayOnly(byte[] sample) {
    String valid =
        "[\\xc2-\\xdf][\\x80-\\xbf]|[\\xe0-\\xef][\\x80-\\xbf]{2}|[\\xf0-\\xf4][\\x80-\\xbf]{3}";
    return TextFiles.lenient(without(valid, sample));
  }

  private static String decode(byte[] bytes, String charset) {
    String text = new String(bytes, Charset.forName(charset));
    // The Vietnamese code page writes tones as separate marks.
    return charset.equals("windows-1258") ? Normalizer.normalize(text, Normalizer.Form.NFC) : text;
  }

  private static boolean isClean(String text) {
    return count(text, 0x80, 0x9f) + count(text, 0xfffd, 0xfffd) == 0;
  }

  private static int count(String text, int first, int last) {
    int count = 0;
    for (int i = 0; i < text.length(); i++) {
      count += text.charAt(i) >= first && text.charAt(i) <= last ? 1 : 0;
    }
    return count;
  }
}
