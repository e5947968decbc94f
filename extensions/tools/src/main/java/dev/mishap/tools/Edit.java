package dev.mishap.tools;

import java.util.Comparator;
import java.util.List;

/** Text to put in place of a range of a file. */
record Edit(int start, int end, String text) {

  static String apply(String original, List<Edit> edits) {
    StringBuilder out = new StringBuilder();
    int done = 0;
    var order = Comparator.comparingInt(Edit::start).thenComparingInt(Edit::end);
    for (Edit edit : edits.stream().sorted(order).toList()) {
      out.append(original, done, edit.start).append(UnicodeEscapes.ascii(edit.text));
      done = edit.end;
    }
    return out.append(original, done, original.length()).toString();
  }
}
