package dev.mishap.internal.text;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Tells Western text from what another encoding turns into when it is read as Windows-1252. */
final class WesternText {
  private static final List<String> ALPHABETS =
      List.of(
          "àâæçéèêëîïôœùûüÿ",
          "äöüßéà",
          "áéíñóúü",
          "áâãàçéêíóôõúü",
          "àèéìíîòóùúïüç",
          "áéíóúàèëïöüê",
          "åæøéèóòôê",
          "åäöéõüšž");

  /** These stand where Turkish, Czech and others have their own letters. */
  private static final String ICELANDIC = "áðéíóúýþæöø";

  private static final String NEVER_IN_A_WORD = "³¹¥£¯¿¡¶±¼¾¦¬¨¤¢§¸÷ƒ†‡ˆ‰˜";

  private WesternText() {}

  /** Returns the first word that no Western language has, or null. */
  static @Nullable String oddWord(String text, Locale language) {
    for (String word : words(text)) {
      if (isOdd(word, language)) {
        return word;
      }
    }
    return null;
  }

  /** Whether some line is mostly odd words, so that nobody could read it. */
  static boolean isGarbled(String text, Locale language) {
    for (String line : Text.split(text.replace('\r', '\n'), '\n')) {
      int odd = 0;
      int plain = 0;
      for (String word : words(line)) {
        boolean isOdd = isOdd(word, language);
        for (int i = 0; i < word.length(); i++) {
          char c = word.charAt(i);
          odd += c >= 0x80 && isOdd ? 1 : 0;
          plain += c < 0x80 ? 1 : 0;
        }
      }
      if (odd >= 4 && odd > plain) {
        return true;
      }
    }
    return false;
  }

  /** Whether every accent stands alone or in a word of mostly plain letters, as in "déjà vu". */
  static boolean isPlainlyWestern(String text, Locale language) {
    for (String word : words(text)) {
      int accents = 0;
      int plain = 0;
      int marks = 0;
      for (int i = 0; i < word.length(); i++) {
        char c = word.charAt(i);
        plain += c < 0x80 ? 1 : 0;
        accents += c >= 0xc0 && Character.isLetter(c) ? 1 : 0;
        marks += Oddness.PUNCTUATION.indexOf(c) >= 0 ? 1 : 0;
      }
      if (isOdd(word, language)
          || plain + accents + marks < word.length()
          || accents + marks > plain + 1) {
        return false;
      }
    }
    return true;
  }

  private static List<String> words(String text) {
    return Text.split(text.replaceAll("[^a-zA-Z\\x{80}-\\x{9f}\\x{a1}-\\x{10ffff}]+", " "), ' ');
  }

  private static boolean isOdd(String word, Locale language) {
    StringBuilder accents = new StringBuilder();
    int run = 0;
    int symbols = 0;
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      boolean letter = c >= 0xc0 && Character.isLetter(c);
      if (c < 0x80) {
        run = 0;
        symbols = 0;
      } else if (i == 0 || c != word.charAt(i - 1)) {
        run++;
        symbols += letter || Oddness.PUNCTUATION.indexOf(c) >= 0 ? 0 : 1;
      }
      if (letter) {
        accents.append(Character.toLowerCase(c));
      }
      boolean inside = i > 0 && i + 1 < word.length() && Character.isLetter(word.charAt(i - 1));
      if (c == 0xfffd || (run >= 4 && symbols > 0) || (inside && NEVER_IN_A_WORD.indexOf(c) >= 0)) {
        return true;
      }
    }
    boolean onlyAccents = accents.length() == word.length() && run >= 2 && run <= 3;
    return (onlyAccents && !isIcelandic(language) && !word.equalsIgnoreCase("çà"))
        || !fitsAnAlphabet(accents.toString(), language);
  }

  private static boolean fitsAnAlphabet(String accents, Locale language) {
    for (String alphabet : ALPHABETS) {
      if (fits(accents, alphabet)) {
        return true;
      }
    }
    return isIcelandic(language) && fits(accents, ICELANDIC);
  }

  private static boolean isIcelandic(Locale language) {
    return List.of("is", "fo").contains(language.getLanguage());
  }

  private static boolean fits(String accents, String alphabet) {
    for (int i = 0; i < accents.length(); i++) {
      if (alphabet.indexOf(accents.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }
}
