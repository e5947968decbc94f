package dev.mishap.internal.settings;

import dev.mishap.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads pairs whose names are the beginnings of request paths, as in {@code /api=json}. */
final class PathPrefixes {
  private PathPrefixes() {}

  /** Takes {@code api}, {@code /api/*} and {@code /api/**} for {@code /api}. */
  static Map<String, String> parse(String text, List<String> warnings) {
    Map<String, String> prefixes = new LinkedHashMap<>();
    Map<String, String> spellings = new LinkedHashMap<>();
    for (String[] pair : ValueType.pairs(text.replace(';', ','))) {
      String prefix = prefix(pair[0]);
      if (cannotMatch(prefix)) {
        warnings.add(
            "has the path "
                + Text.cut(pair[0], 100)
                + ", which will not match; write how the paths begin, such as /api, with no"
                + " wildcard, host or query");
      }
      String earlier = prefixes.get(prefix);
      // One that is spelled as a plain prefix is never displaced by one that is not.
      if (pair[0].equals(prefix) || !prefix.equals(spellings.get(prefix))) {
        prefixes.put(prefix, pair[1]);
        spellings.put(prefix, pair[0]);
      }
      if (earlier != null && !earlier.equalsIgnoreCase(pair[1])) {
        warnings.add(
            "has a duplicate path " + prefix + "; only " + prefixes.get(prefix) + " counts");
      }
    }
    return prefixes;
  }

  private static String prefix(String path) {
    String prefix = path.startsWith("/") ? path : "/" + path;
    if (prefix.endsWith("/*") || prefix.endsWith("/**")) {
      return prefix.substring(0, Math.max(1, prefix.lastIndexOf('/')));
    }
    return prefix;
  }

  private static boolean cannotMatch(String prefix) {
    for (char c : "*?#{^\\".toCharArray()) {
      if (prefix.indexOf(c) >= 0) {
        return true;
      }
    }
    return prefix.contains("//") || prefix.startsWith("/./");
  }
}
