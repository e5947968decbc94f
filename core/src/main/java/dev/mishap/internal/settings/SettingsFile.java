package dev.mishap.internal.settings;

import dev.mishap.internal.text.Languages;
import dev.mishap.internal.text.LegacyText;
import dev.mishap.internal.text.PropertiesFile;
import dev.mishap.internal.text.Property;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.text.TextFiles;
import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the assignments of a settings file, and warns of what may not be meant. */
final class SettingsFile {
  private SettingsFile() {}

  /**
   * Reads a file.
   *
   * @param language that of a stronger source, or null; it says how to read a legacy encoding
   * @param otherwise the language to assume if the file names none either
   * @throws IllegalArgumentException if the file cannot be read
   */
  static List<Assignment> read(
      URL file, int maxBytes, @Nullable String language, String otherwise) {
    String origin = file.getProtocol().equals("file") ? file.getPath() : file.toString();
    List<String> warnings = new ArrayList<>();
    try {
      byte[] bytes = TextFiles.bytes(file, maxBytes);
      PropertiesFile properties = new PropertiesFile(TextFiles.decode(bytes));
      if (!TextFiles.isUnicode(bytes)) {
        String tag = language != null ? language : languageIn(properties, otherwise);
        LegacyText text = LegacyText.ofProperties(bytes, Languages.parse(tag));
        if (text.doubt() != null) {
          warnings.add(text.doubt() + ", or name its language in mishap.messages.language");
        }
        properties = new PropertiesFile(text.text());
      }
      warnings.addAll(properties.warnings());
      return assignments(properties, origin, warnings);
    } catch (IOException e) {
      throw new IllegalArgumentException("Cannot read " + origin + ": " + e.getMessage(), e);
    } finally {
      for (String warning : warnings) {
        System.err.println("Mishap: " + Text.line(origin + ": " + warning));
      }
    }
  }

  private static List<Assignment> assignments(
      PropertiesFile properties, String origin, List<String> warnings) throws IOException {
    List<Assignment> assignments = new ArrayList<>();
    Map<Setting, Property> spellings = new HashMap<>();
    for (Property entry : properties.entries()) {
      Setting setting = Setting.find(entry.key());
      ValueStyle style = ValueStyle.of(new Assignment(entry.key(), "", origin, false), setting);
      assignments.add(new Assignment(entry.key(), style.read(entry, warnings), origin, false));
      Property other = setting == null ? null : spellings.putIfAbsent(setting, entry);
      if (other != null && !other.typed().equals(entry.typed())) {
        warnings.add(entry.where() + " is ignored as a duplicate of " + other.where());
      }
    }
    return assignments;
  }

  private static String languageIn(PropertiesFile properties, String otherwise) throws IOException {
    for (Property entry : properties.entries()) {
      if (Setting.find(entry.key()) == Setting.MESSAGES_LANGUAGE) {
        return ValueStyle.WORDS.read(entry, new ArrayList<>());
      }
    }
    return otherwise;
  }
}
