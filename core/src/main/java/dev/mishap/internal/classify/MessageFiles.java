package dev.mishap.internal.classify;

import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.text.FileWarning;
import dev.mishap.internal.text.Languages;
import dev.mishap.internal.text.LegacyText;
import dev.mishap.internal.text.PropertiesFile;
import dev.mishap.internal.text.Property;
import dev.mishap.internal.text.TextFiles;
import dev.mishap.internal.text.UserFiles;
import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds and reads message files. Each is read once. */
final class MessageFiles {
  private static final String STEM = "mishap-messages";
  private static final String EXTENSION = ".properties";
  private static final int MOST_WARNINGS = 10;

  /** Empty for a tag that has no file. {@link LanguageTags} bounds the number of tags. */
  private final Map<String, Map<String, String>> byTag = new ConcurrentHashMap<>();

  private final UserFiles files;
  private final List<String> namesInFolder;
  private final Locale baseLanguage;
  private final int maxBytes;

  MessageFiles(UserFiles files, Locale baseLanguage, int maxBytes) {
    this.files = files;
    this.namesInFolder = files.namesInFolder();
    this.baseLanguage = baseLanguage;
    this.maxBytes = maxBytes;
  }

  /** Returns the messages for a tag of {@link LanguageChoice}. A fault is noted on the incident. */
  Map<String, String> get(String tag, IncidentState incident) {
    Map<String, String> messages = byTag.get(tag);
    if (messages == null) {
      messages = search(tag, incident);
      byTag.put(tag, messages);
    }
    return messages;
  }

  /** Returns the tags of the folder's files, in lower case and with hyphens. */
  List<String> tagsInFolder() {
    return namesInFolder.stream()
        .map(name -> plain(name).replaceAll("^mishap_messages_|_properties$", "").replace('_', '-'))
        .toList();
  }

  private Map<String, String> search(String tag, IncidentState incident) {
    for (String name : names(tag)) {
      Map<String, String> messages = Map.of();
      try {
        URL file = files.find(name);
        if (file == null) {
          continue;
        }
        List<String> warnings = new ArrayList<>();
        messages = read(file, tag, warnings);
        if (!warnings.isEmpty()) {
          incident.fault("the message file " + name, summary(warnings));
        }
      } catch (IOException | RuntimeException e) {
        incident.fault("the message file " + name, e);
      }
      return messages;
    }
    return Map.of();
  }

  /** The folder's files in any spelling, then the spellings worth a search of the class path. */
  private Set<String> names(String tag) {
    String usual = STEM + (tag.isEmpty() ? "" : "_" + tag.replace('-', '_')) + EXTENSION;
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

  private Map<String, String> read(URL file, String tag, List<String> warnings) throws IOException {
    PropertiesFile properties = new PropertiesFile(text(file, tag, warnings));
    warnings.addAll(properties.warnings());
    Map<String, String> messages = new HashMap<>();
    for (Property entry : properties.entries()) {
      if (entry.key().endsWith(".title") || entry.key().endsWith(".detail")) {
        messages.put(entry.key(), MessagePattern.read(entry, warnings));
      } else {
        warnings.add(entry.where() + " is ignored, since a key must end in .title or .detail");
      }
    }
    return messages;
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
            + (more > 0 ? ". There are " + more + " more." : ""));
  }
}
