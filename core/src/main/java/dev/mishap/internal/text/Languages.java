package dev.mishap.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Knows which language tags mean the same, and which script a region writes. */
public final class Languages {
  /** The codes of one language, the current one first. */
  private static final List<List<String>> CODES =
      List.of(
          List.of("nb", "no"),
          List.of("he", "iw"),
          List.of("id", "in"),
          List.of("yi", "ji"),
          List.of("fil", "tl"),
          List.of("ro", "mo"),
          List.of("jv", "jw"));

  private record Script(String language, String name, List<String> regions) {}

  /** Languages with several scripts. The first is the one that a bare language code means. */
  private static final List<Script> SCRIPTS =
      List.of(
          new Script("zh", "Hans", List.of("CN", "SG", "MY")),
          new Script("zh", "Hant", List.of("TW", "HK", "MO")),
          new Script("sr", "Cyrl", List.of("RS", "BA")),
          new Script("sr", "Latn", List.of("ME")),
          new Script("bs", "Latn", List.of("BA")),
          new Script("az", "Latn", List.of("AZ")),
          new Script("az", "Arab", List.of("IR")),
          new Script("uz", "Latn", List.of("UZ")),
          new Script("uz", "Arab", List.of("AF")),
          new Script("kk", "Cyrl", List.of("KZ")),
          new Script("mn", "Cyrl", List.of("MN")),
          new Script("mn", "Mong", List.of("CN")),
          new Script("pa", "Guru", List.of("IN")),
          new Script("pa", "Arab", List.of("PK")));

  /** Where the region is not the language's code in capitals, as it is in de_DE. */
  private static final List<String> HOME_REGIONS =
      Text.split(
          "ar_SA be_BY ca_ES cs_CZ da_DK el_GR en_US en_GB et_EE fa_IR fil_PH ga_IE he_IL hi_IN hy_AM"
              + " ja_JP ka_GE ko_KR ms_MY nb_NO nn_NO pt_BR pt_PT sl_SI sq_AL sv_SE uk_UA ur_PK vi_VN",
          ' ');

  private Languages() {}

  /** Parses a tag such as zh-TW, zh_TW, zh-CHT or sr_RS.UTF-8@latin. */
  public static Locale parse(String tag) {
    String text = tag.toLowerCase(Locale.ROOT).replace('_', '-');
    String script = text.endsWith("@latin") ? "-latn" : text.endsWith("@cyrillic") ? "-cyrl" : "";
    for (char end : new char[] {'.', '@'}) {
      text = text.indexOf(end) < 0 ? text : text.substring(0, text.indexOf(end));
    }
    int dash = text.indexOf('-') < 0 ? text.length() : text.indexOf('-');
    text = text.substring(0, dash) + script + text.substring(dash);
    text = text.replace("zh-cht", "zh-hant").replace("zh-chs", "zh-hans").replace("zh-cmn", "zh");
    return Locale.forLanguageTag(text.startsWith("cmn") ? "zh" + text.substring(3) : text);
  }

  /** Returns every code of a language, the current one first. */
  public static List<String> codes(String language) {
    for (List<String> codes : CODES) {
      if (codes.contains(language)) {
        return codes;
      }
    }
    return List.of(language);
  }

  /** Returns the script that a locale names or implies, or "" if its language has only one. */
  public static String script(Locale locale) {
    String usual = script(locale.getLanguage(), locale.getCountry());
    return usual.isEmpty() || locale.getScript().isEmpty() ? usual : locale.getScript();
  }

  /** Returns the script that a region implies, or "" if the language has only one. */
  public static String script(String language, String region) {
    String first = "";
    for (Script script : SCRIPTS) {
      if (script.language().equals(language)) {
        if (script.regions().contains(region)) {
          return script.name();
        }
        first = first.isEmpty() ? script.name() : first;
      }
    }
    return first;
  }

  /** Returns the main regions of a language in a script, or in any script if that is empty. */
  public static List<String> regions(String language, String script) {
    List<String> regions = new ArrayList<>();
    for (Script known : SCRIPTS) {
      if (known.language().equals(language) && (script.isEmpty() || known.name().equals(script))) {
        regions.addAll(known.regions());
      }
    }
    String prefix = codes(language).get(0) + "_";
    for (String home : HOME_REGIONS) {
      if (home.startsWith(prefix)) {
        regions.add(home.substring(prefix.length()));
      }
    }
    if (regions.isEmpty() && script.isEmpty() && language.length() == 2) {
      regions.add(codes(language).get(0).toUpperCase(Locale.ROOT));
    }
    return regions;
  }
}
