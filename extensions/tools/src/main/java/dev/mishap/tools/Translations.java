package dev.mishap.tools;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An application's message files. */
final class Translations {
  /** An error's public text in one language. */
  record Wording(Value title, Value detail) {}

  private static final Pattern FILE = Pattern.compile("mishap-messages(?:_(\\w+))?\\.properties");

  private final String baseLanguage;
  private final Map<String, Map<String, Setting>> bySuffix = new TreeMap<>();

  Translations(PropertiesFiles files, String baseLanguage) {
    this.baseLanguage = baseLanguage.replace('_', '-');
    for (String name : files.names()) {
      Matcher file = FILE.matcher(name);
      if (file.matches()) {
        bySuffix.put(requireNonNullElse(file.group(1), ""), files.read(name));
      }
    }
  }

  /** Returns each code that has text, with the first file that has it. */
  Map<String, String> codes(Findings findings) {
    Map<String, String> codes = new TreeMap<>();
    bySuffix
        .values()
        .forEach(
            file ->
                file.forEach(
                    (key, setting) -> {
                      if (key.endsWith(".title") || key.endsWith(".detail")) {
                        codes.putIfAbsent(key.substring(0, key.lastIndexOf('.')), setting.place());
                      } else {
                        findings.note(
                            setting.place() + ": " + key + " ends in neither .title nor .detail");
                      }
                    }));
    return codes;
  }

  /** Returns a code's text by language tag, and reports what a translation lacks. */
  Map<String, Wording> of(String code, Wording own, Findings findings) {
    String title = code + ".title";
    String detail = code + ".detail";
    Wording base = new Wording(text("", title).or(own.title), text("", detail).or(own.detail));
    Map<String, Wording> all = new LinkedHashMap<>(Map.of(baseLanguage, base));
    for (String suffix : bySuffix.keySet()) {
      if (suffix.isEmpty()) {
        continue;
      }
      String language = suffix.replaceFirst("_.*", "");
      // As at run time, a region falls back to its language only if it has neither key.
      String chosen =
          text(suffix, title).or(text(suffix, detail)) instanceof Value.None ? language : suffix;
      Map.of(title, base.title, detail, base.detail)
          .forEach(
              (key, original) -> {
                boolean wanted =
                    !(original instanceof Value.None || "".equals(original.orNull()))
                        || bySuffix.values().stream().anyMatch(file -> file.containsKey(key));
                if (wanted
                    && text(chosen, key) instanceof Value.None
                    && !language.equals(baseLanguage.replaceFirst("-.*", ""))) {
                  findings.problem("mishap-messages_" + suffix + ".properties has no " + key);
                }
              });
      all.put(
          suffix.replace('_', '-'),
          new Wording(text(chosen, title).or(base.title), text(chosen, detail).or(base.detail)));
    }
    return all;
  }

  private Value text(String suffix, String key) {
    Setting entry = bySuffix.getOrDefault(suffix, Map.of()).get(key);
    return entry == null || entry.text() == null || entry.text().isEmpty()
        ? Value.none()
        : Value.of(entry.text());
  }
}
