package dev.mishap.internal.page;

import dev.mishap.internal.text.Text;

/** The head of "copy as Markdown". The page's script adds the trace, which it already has. */
final class Markdown {
  private Markdown() {}

  static String summary(Dossier dossier) {
    StringBuilder out =
        new StringBuilder("### ").append(escape(dossier.failure().type())).append("\n\n");
    String message = dossier.failure().message();
    if (message != null) {
      out.append("> ").append(escape(Text.cut(message, 1000))).append("\n\n");
    }
    out.append("- Where: ")
        .append(escape(dossier.origin()))
        .append("\n- Result: ")
        .append((dossier.result() + " " + escape(dossier.code())).strip());
    out.append("\n- Incident: ")
        .append(dossier.id())
        .append("\n- Java: ")
        .append(Runtime.version())
        .append('\n');
    dossier
        .hints()
        .forEach(hint -> out.append("- Hint: ").append(escape(hint.toString())).append('\n'));
    return out.toString();
  }

  private static String escape(String text) {
    return Text.line(text).replaceAll("[\\\\`*_\\[\\]<>&~|#$]", "\\\\$0");
  }
}
