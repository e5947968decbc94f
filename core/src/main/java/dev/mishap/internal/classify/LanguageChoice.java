package dev.mishap.internal.classify;

import dev.mishap.internal.text.Languages;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Puts the message files that could serve a reader in order, the best first. */
final class LanguageChoice {
  /** The base file's place among the tags. */
  static final String BASE = "";

  private final Set<String> tags = new LinkedHashSet<>();
  private final Locale base;

  private LanguageChoice(Locale base) {
    this.base = base;
  }

  /** Returns tags such as zh-Hant and zh-TW, of letters, digits and hyphens only. */
  static List<String> order(List<Locale> wanted, Locale base) {
    LanguageChoice choice = new LanguageChoice(base);
    for (Locale locale : wanted) {
      choice.add(locale.getLanguage(), scriptOf(locale, wanted), locale.getCountry());
      if (locale.getScript().isEmpty() && locale.getCountry().isEmpty()) {
        // A reader who names only the language takes it in any script.
        choice.addScript(locale.getLanguage(), Languages.script(locale));
        for (String region : Languages.regions(locale.getLanguage(), "")) {
          choice.addScript(locale.getLanguage(), Languages.script(locale.getLanguage(), region));
        }
      }
    }
    choice.tags.add(BASE);
    return new ArrayList<>(choice.tags);
  }

  /** In "zh, zh-TW", the second says what the first means. */
  private static String scriptOf(Locale locale, List<Locale> wanted) {
    if (locale.getScript().isEmpty() && locale.getCountry().isEmpty()) {
      for (Locale other : wanted) {
        if (other.getLanguage().equals(locale.getLanguage()) && !other.equals(locale)) {
          return Languages.script(other);
        }
      }
    }
    return locale.getScript().isEmpty() ? Languages.script(locale) : locale.getScript();
  }

  private void add(String language, String script, String region) {
    String regional = Languages.script(language, region);
    if (!region.isEmpty()) {
      tag(language, script, region);
      if (regional.isEmpty() || regional.equals(script)) {
        tag(language, "", region);
      }
    }
    addScript(language, script);
    // These may be in another script, so they come after all that are not.
    tag(language, "", region);
    tag(language, "", "");
    if (speaks(language)) {
      tags.add(BASE);
    }
    if (regional.isEmpty()) {
      for (String home : Languages.regions(language, "")) {
        tag(language, "", home);
      }
    }
    if (language.equals("nn")) {
      add("no", "", region);
    } else if (language.equals("yue")) {
      add("zh", script.isEmpty() ? "Hant" : script, region.isEmpty() ? "HK" : region);
    }
  }

  private void addScript(String language, String script) {
    if (script.isEmpty()) {
      return;
    }
    tag(language, script, "");
    if (script.equals(Languages.script(language, ""))) {
      tag(language, "", "");
    }
    if (speaks(language) && script.equals(Languages.script(base))) {
      tags.add(BASE);
    }
    for (String region : Languages.regions(language, script)) {
      tag(language, "", region);
    }
    for (String region : Languages.regions(language, "")) {
      tag(language, script, region);
    }
  }

  private boolean speaks(String language) {
    return Languages.codes(language).contains(base.getLanguage());
  }

  private void tag(String language, String script, String region) {
    String rest = (script.isEmpty() ? "" : "-" + script) + (region.isEmpty() ? "" : "-" + region);
    tags.add(language + rest);
    for (String code : Languages.codes(language)) {
      tags.add(code + rest);
    }
  }
}
