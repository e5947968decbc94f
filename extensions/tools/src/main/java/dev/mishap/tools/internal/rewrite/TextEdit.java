package dev.mishap.tools.internal.rewrite;

import dev.mishap.tools.internal.io.UnicodeEscapes;
import java.util.Comparator;
import java.util.List;

/** Text to put in place of a range of a file. */
record TextEdit(int start, int end, String text) {

  static String apply(String original, List<TextEdit> edits) {
    StringBuilder out = new StringBuilder();
    int done = 0;
    var order = Comparator.comparingInt(TextEdit::start).thenComparingInt(TextEdit::end);
    for (TextEdit edit : edits.stream().sorted(order).toList()) {
      out.append(original, done, edit.start).append(UnicodeEscapes.ascii(edit.text));
      done = edit.end;
    }
    return out.append(original, done, original.length()).toString();
  }
}
