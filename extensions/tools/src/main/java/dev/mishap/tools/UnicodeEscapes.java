package dev.mishap.tools;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Source text as the compiler sees it (JLS 3.3), with the way back to the text as written. */
final class UnicodeEscapes {
  // A doubled backslash is matched too, so that its second half starts no escape.
  private static final Pattern ESCAPE = Pattern.compile("\\\\\\\\|\\\\u+(\\p{XDigit}{4})");
  private static final Pattern NOT_ASCII = Pattern.compile("\\P{ASCII}");

  private final String translated;
  private final TreeMap<Integer, Integer> shifts = new TreeMap<>(Map.of(0, 0));
  private final List<Integer> lineStarts = new ArrayList<>(List.of(0));

  UnicodeEscapes(String written) {
    StringBuilder out = new StringBuilder();
    int done = written.startsWith("\ufeff") ? 1 : 0;
    shifts.put(0, done);
    for (Matcher escape = ESCAPE.matcher(written); escape.find(); ) {
      if (escape.group(1) != null) {
        out.append(written, done, escape.start())
            .append((char) Integer.parseInt(escape.group(1), 16));
        done = escape.end();
        shifts.put(out.length(), done - out.length());
      }
    }
    translated = out.append(written, done, written.length()).toString();
    Pattern.compile("\r\n|\r|\n")
        .matcher(translated)
        .results()
        .forEach(end -> lineStarts.add(end.end()));
  }

  /** Returns source that means the same in every ASCII-based encoding. */
  static String ascii(String source) {
    return spell(source, NOT_ASCII);
  }

  static String translate(String written) {
    return new UnicodeEscapes(written).translated();
  }

  static String spell(String text, Pattern characters) {
    return characters
        .matcher(text)
        .replaceAll(
            found ->
                found
                    .group()
                    .chars()
                    .mapToObj(c -> "\\\\u" + HexFormat.of().toHexDigits((char) c))
                    .collect(joining()));
  }

  String translated() {
    return translated;
  }

  /** Returns the offset in the written text of a line and column of the translated one. */
  int offset(int line, int column) {
    int index = lineStarts.get(line - 1) + column - 1;
    return index + requireNonNull(shifts.floorEntry(index)).getValue();
  }
}
