package dev.mishap.tools.internal.catalog;

import dev.mishap.tools.internal.rules.ErrorFact;
import dev.mishap.tools.internal.rules.SettingsFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The keys of an application's message files. The texts come from Mishap. */
final class MessageFiles {
  private static final Pattern NAME = Pattern.compile("mishap-messages[-_]?(.*)\\.properties");

  /** The keys for a status, for a field error and for Mishap's own sentences. */
  private static final String OF_NO_CODE =
      "[45](\\d\\d|xx)\\.(title|detail)|(field|page|text)\\.(?!.*\\b(title|detail)$).+";

  /** Each code that has text, with the first file that has it. */
  final Map<String, String> codes = new TreeMap<>();

  /** The base language comes first. */
  final Set<String> languages = new LinkedHashSet<>();

  final Set<String> notes = new TreeSet<>();
  private final String base;
  private final Set<String> keys = new HashSet<>();

  MessageFiles(List<Path> files, List<SettingsFiles.Setting> settings) {
    var named = settings.stream().filter(s -> s.key().equals("mishap.messages.language"));
    var tags = named.flatMap(setting -> Stream.ofNullable(setting.value().content()));
    base = tags.reduce("en", (a, b) -> b).toString().replace('_', '-');
    languages.add(base);
    for (Path file : files) {
      Matcher name = NAME.matcher(file.getFileName().toString());
      if (name.matches()) {
        String language = name.group(1).isEmpty() ? base : name.group(1).replace('_', '-');
        languages.add(language);
        for (String key : SettingsFiles.read(file).keySet()) {
          keys.add(language + " " + key);
          if (key.matches(OF_NO_CODE)) {
            continue;
          }
          if (key.matches(".+\\.(title|detail)")) {
            codes.putIfAbsent(key.substring(0, key.lastIndexOf('.')), file.toString());
          } else {
            notes.add(file + ": " + key + " ends in neither .title nor .detail");
          }
        }
      }
    }
  }

  /** Whether a message file gives this fact. If so it is certain, as a file wins over any rule. */
  boolean decides(String language, String code, ErrorFact fact) {
    return has(
        language,
        code + (fact == ErrorFact.TITLE ? ".title" : fact == ErrorFact.MESSAGE ? ".detail" : ""));
  }

  private boolean has(String language, String key) {
    return keys.contains(language + " " + key);
  }

  /**
   * Returns a problem for each language that lacks this text. A text is needed if callers see it,
   * or if another language has it.
   */
  List<String> missing(String code, String part, boolean isPublic) {
    String key = code + "." + part;
    List<String> problems = new ArrayList<>();
    for (String tag : languages) {
      String language = tag.replaceFirst("-.*", "");
      // A regional file, such as de_CH, that has no text for the code falls back on its language's
      // file.
      String used = has(tag, code + ".title") || has(tag, code + ".detail") ? tag : language;
      boolean wanted = isPublic || languages.stream().anyMatch(other -> has(other, key));
      if (wanted && !has(used, key) && !(base + "-").startsWith(language + "-")) {
        problems.add("mishap-messages_" + tag.replace('-', '_') + ".properties has no " + key);
      }
    }
    return problems;
  }
}
