package dev.mishap.internal.classify;

import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.FileWarning;
import dev.mishap.internal.text.Languages;
import dev.mishap.internal.text.LegacyText;
import dev.mishap.internal.text.PropertiesFile;
import dev.mishap.internal.text.TextFiles;
import dev.mishap.internal.text.UserFiles;
import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds and reads message files. Each is read once. */
public final class MessageFiles {
  private static final String STEM = "mishap-messages";
  private static final String EXTENSION = ".properties";
  private static final int MOST_WARNINGS = 10;

  /** Empty for a tag that has no file. {@link LanguageTags} bounds the number of tags. */
  private final Map<String, MessageFile> byTag = new ConcurrentHashMap<>();

  private final UserFiles files;
  private final List<String> namesInFolder;
  private final Locale baseLanguage;
  private final int maxBytes;

  public MessageFiles(Settings settings, ClassLoader loader) {
    files = new UserFiles(settings.text(Setting.MESSAGES_FOLDER), loader, "");
    namesInFolder = files.namesInFolder();
    baseLanguage = Languages.parse(settings.text(Setting.MESSAGES_LANGUAGE));
    maxBytes = settings.number(Setting.LIMIT_FILE);
  }

  /** Returns the usual name of the file for a language's tag, or of the base file for "". */
  public static String usualName(String tag) {
    return STEM + (tag.isEmpty() ? "" : "_" + tag.replace('-', '_')) + EXTENSION;
  }

  /** Returns the file for a tag of {@link LanguageChoice}. A fault is noted on the incident. */
  MessageFile get(String tag, IncidentState incident) {
    MessageFile file = byTag.get(tag);
    if (file == null) {
      file = search(tag, incident);
      byTag.put(tag, file);
    }
    return file;
  }

  /** Returns the tags of the folder's files, in lower case and with hyphens. */
  List<String> tagsInFolder() {
    return namesInFolder.stream()
        .map(name -> plain(name).replaceAll("^mishap_messages_|_properties$", "").replace('_', '-'))
        .toList();
  }

  private MessageFile search(String tag, IncidentState incident) {
    Locale language = tag.equals(LanguageChoice.BASE) ? baseLanguage : Locale.forLanguageTag(tag);
    for (String name : names(tag)) {
      try {
        URL url = files.find(name);
        if (url != null) {
          List<String> warnings = new ArrayList<>();
          PropertiesFile properties = new PropertiesFile(text(url, tag, warnings));
          warnings.addAll(properties.warnings());
          MessageFile file = new MessageFile(name, language, properties.entries(), warnings);
          if (!warnings.isEmpty()) {
            incident.fault("the message file " + name, summary(warnings));
          }
          return file;
        }
      } catch (IOException | RuntimeException e) {
        incident.fault("the message file " + name, e);
        break;
      }
    }
    return new MessageFile(language);
  }

  /** The folder's files in any spelling, then the spellings worth a search of the class path. */
  public Set<String> names(String tag) {
    String usual = usualName(tag);
    Set<String> names = new LinkedHashSet<>();
    if (namesInFolder.contains(usual)) {
      names.add(usual);
    }
    for (String name : namesInFolder) {
      if (plain(name).equals(plain(usual))) {
        names.add(name);
      }
    }
    names.add(usual);
    if (!tag.isEmpty()) {
      for (String cased :
          List.of(tag, tag.toLowerCase(Locale.ROOT), tag.toUpperCase(Locale.ROOT))) {
        names.add(STEM + "_" + cased.replace('-', '_') + EXTENSION);
        names.add(STEM + "_" + cased + EXTENSION);
      }
      names.add(STEM + "-" + tag + EXTENSION);
      names.add(STEM + "-" + tag.replace('-', '_') + EXTENSION);
    }
    return names;
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replace('-', '_').replace('.', '_');
  }

  private String text(URL file, String tag, List<String> warnings) throws IOException {
    byte[] bytes = TextFiles.bytes(file, maxBytes);
    if (TextFiles.isUnicode(bytes)) {
      return TextFiles.decode(bytes);
    }
    boolean base = tag.equals(LanguageChoice.BASE);
    LegacyText text = LegacyText.ofProperties(bytes, base ? baseLanguage : Languages.parse(tag));
    if (text.doubt() != null) {
      String doubt =
          text.doubt() + (base ? ", or name its language in mishap.messages.language" : "");
      if (text.garbled()) {
        throw new IOException(doubt);
      }
      warnings.add(doubt);
    }
    return text.text();
  }

  private static FileWarning summary(List<String> warnings) {
    int more = warnings.size() - MOST_WARNINGS;
    return new FileWarning(
        String.join(". ", warnings.subList(0, Math.min(warnings.size(), MOST_WARNINGS)))
                .replace("?. ", "? ")
            + (more > 0 ? ". There are " + more + " more." : ""));
  }
}
