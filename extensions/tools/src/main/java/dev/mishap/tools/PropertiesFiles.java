package dev.mishap.tools;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The settings and message files below some folders. */
final class PropertiesFiles {
  private static final Pattern PADDING =
      Pattern.compile("^[\\s\\p{Z}\\x1a\\ufeff]+|[\\s\\p{Z}\\x1a]+$");

  private final List<Path> files;

  PropertiesFiles(List<Path> roots) {
    files = Folders.find(roots, name -> name.matches("mishap.*\\.properties"));
  }

  List<String> names() {
    return files.stream().map(file -> file.getFileName().toString()).distinct().sorted().toList();
  }

  /** Returns the entries of the file with this name, or none if there is no such file. */
  Map<String, Setting> read(String name) {
    List<Path> found = files.stream().filter(file -> file.endsWith(name)).toList();
    if (found.size() > 1) {
      throw Refusal.input(
          "Mishap reads one "
              + name
              + ", but there are "
              + found
              + "; name only one application's folders");
    }
    Map<String, Setting> entries = new TreeMap<>();
    for (Path file : found) {
      load(file)
          .forEach(
              (key, value) -> entries.put(strip(key), new Setting(strip(value), file.toString())));
    }
    return entries;
  }

  private static Properties load(Path file) {
    try {
      String text = Encodings.decodeProperties(Files.readAllBytes(file));
      if (text.contains("\0")) {
        throw Refusal.input(file + " holds NUL bytes, so it is not text; save it as UTF-8");
      }
      Properties properties = new Properties();
      properties.load(new StringReader(text.replaceFirst("^\ufeff+", "")));
      return properties;
    } catch (IllegalArgumentException e) {
      throw Refusal.input(file + " has a malformed Unicode escape; write a backslash as \\\\");
    } catch (IOException e) {
      throw Refusal.file("read", file, e);
    }
  }

  private static String strip(Object text) {
    return PADDING.matcher(text.toString()).replaceAll("");
  }
}
