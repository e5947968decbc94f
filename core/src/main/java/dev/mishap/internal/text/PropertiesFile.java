package dev.mishap.internal.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Splits a properties file into its entries as {@link java.util.Properties} does, but keeps each
 * value as it was typed, with its line, so that a slip can be mended or pointed out.
 */
public final class PropertiesFile {
  private final Map<String, Property> entries = new TreeMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> lines = new ArrayList<>();

  /**
   * Parses a file's text.
   *
   * @throws IOException if a key has a malformed Unicode escape
   */
  public PropertiesFile(String text) throws IOException {
    String unix = text.replace("\r\n", "\n").replace('\r', '\n');
    for (int start = 0; start <= unix.length(); ) {
      int end = unix.indexOf('\n', start) < 0 ? unix.length() : unix.indexOf('\n', start);
      lines.add(unix.substring(start, end));
      start = end + 1;
    }
    int next = 0;
    while (next < lines.size()) {
      next = readEntry(next);
    }
  }

  /** Returns the entries in the order of their keys. Of two with one key, the later counts. */
  public List<Property> entries() {
    return new ArrayList<>(entries.values());
  }

  /** Returns what looks like a slip, each with its line. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns the index of the line after the entry. */
  private int readEntry(int first) throws IOException {
    String line = unindent(lines.get(first));
    if (line.isEmpty() || "#!;".indexOf(line.charAt(0)) >= 0 || line.startsWith("//")) {
      return first + 1;
    }
    StringBuilder entry = new StringBuilder();
    int next = first + 1;
    while (endsInBackslash(Property.strip(line))) {
      String following = next < lines.size() ? unindent(lines.get(next)) : "";
      boolean exact = endsInBackslash(line);
      if (startsEntry(following) || Property.strip(following).isEmpty()) {
        // A folder such as C:\logs\ must not swallow the entry below it.
        break;
      }
      // Space after the backslash cannot be seen, but then the next line must be indented.
      if (!exact && following.length() == lines.get(next).length()) {
        break;
      }
      entry.append(line, 0, line.lastIndexOf('\\'));
      line = following;
      next++;
    }
    add(entry.append(line).toString(), first + 1);
    return next;
  }

  private void add(String entry, int line) throws IOException {
    int end = 0;
    while (end < entry.length() && "=: \t\f".indexOf(entry.charAt(end)) < 0) {
      end += entry.charAt(end) == '\\' ? 2 : 1;
    }
    end = Math.min(end, entry.length());
    String value = unindent(entry.substring(end));
    if (value.startsWith("=") || value.startsWith(":")) {
      value = unindent(value.substring(1));
    }
    String key = new Property("a key", entry.substring(0, end), line).value();
    Property property = new Property(key, value, line);
    Property earlier = key.isEmpty() ? null : entries.put(key, property);
    if (earlier != null && !Property.strip(earlier.typed()).equals(Property.strip(value))) {
      warnings.add(
          property.where() + " is a duplicate of line " + earlier.line() + ", which is ignored");
    }
  }

  /** Whether a line plainly begins a setting or a message. */
  private static boolean startsEntry(String line) {
    int end = 0;
    while (end < line.length() && "=: \t".indexOf(line.charAt(end)) < 0) {
      end++;
    }
    String key = line.substring(0, end);
    String rest = unindent(line.substring(end));
    return (rest.startsWith("=") || rest.startsWith(":"))
        && (key.startsWith("mishap.") || key.endsWith(".title") || key.endsWith(".detail"));
  }

  private static boolean endsInBackslash(String line) {
    int count = 0;
    while (count < line.length() && line.charAt(line.length() - 1 - count) == '\\') {
      count++;
    }
    return count % 2 == 1;
  }

  private static String unindent(String line) {
    int start = 0;
    while (start < line.length() && Property.isBlank(line.charAt(start))) {
      start++;
    }
    return line.substring(start);
  }
}
