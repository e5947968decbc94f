package dev.mishap.internal.check;

import dev.mishap.internal.settings.Spelling;
import dev.mishap.internal.text.Languages;
import dev.mishap.internal.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Knows which tags name a language, and which tag is meant by one that does not. */
final class LanguageNames {
  private static final Set<String> CODES = Set.of(Locale.getISOLanguages());

  /** ISO 639-2 has a second code for these languages, which the JDK does not know. */
  private static final Map<String, String> BY_ENGLISH_NAME =
      Map.of("chi", "zh", "cze", "cs", "dut", "nl", "fre", "fr", "ger", "de", "gre", "el");

  private LanguageNames() {}

  /** Whether a browser could ask for it. A code of three letters must have no shorter form. */
  static boolean isTag(String tag) {
    String language = Languages.parse(tag).getLanguage();
    return language.length() == 3 ? byThreeLetters(language) == null : CODES.contains(language);
  }

  /** Returns the code for "german", "Deutsch", "deu" or a country's code such as "jp", or null. */
  static @Nullable String meantBy(String given) {
    String word = Text.fold(given.split("[-_.]", 2)[0]);
    Map<String, String> byName = new HashMap<>();
    for (String code : CODES) {
      Locale locale = Locale.forLanguageTag(code);
      if (Languages.regions(code, "").contains(word.toUpperCase(Locale.ROOT))) {
        return locale.getLanguage();
      }
      for (Locale reader :
          word.length() > 3 ? List.of(Locale.ENGLISH, locale) : List.<Locale>of()) {
        byName.put(locale.getDisplayLanguage(reader), locale.getLanguage());
      }
    }
    String name = Spelling.nearest(word, byName.keySet());
    return Spelling.isNear(word, name) ? byName.get(name) : byThreeLetters(word);
  }

  private static @Nullable String byThreeLetters(String language) {
    for (String code : CODES) {
      Locale locale = Locale.forLanguageTag(code);
      if (locale.getISO3Language().equals(language)) {
        return locale.getLanguage();
      }
    }
    return BY_ENGLISH_NAME.get(language);
  }
}
