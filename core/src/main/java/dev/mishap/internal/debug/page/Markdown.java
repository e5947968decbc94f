package dev.mishap.internal.debug.page;

import dev.mishap.internal.text.Text;
import java.util.Map;

/** The head of "copy as Markdown". The page's script adds the trace, which it already has. */
final class Markdown {
  private Markdown() {}

  static String summary(DebugPageModel incident) {
    StringBuilder out =
        new StringBuilder("### ").append(escape(incident.failure().type())).append("\n\n");
    String message = incident.failure().description();
    if (message != null) {
      out.append("> ").append(escape(Text.cut(message, 1000))).append("\n\n");
    }
    out.append("- Where: ")
        .append(escape(incident.origin()))
        .append("\n- Result: ")
        .append((incident.result() + " " + escape(incident.code())).strip());
    out.append("\n- Incident: ")
        .append(incident.id())
        .append("\n- Java: ")
        .append(escape(String.valueOf(incident.tables().getOrDefault("JVM", Map.of()).get("java"))))
        .append('\n');
    incident
        .hints()
        .forEach(hint -> out.append("- Hint: ").append(escape(hint.toString())).append('\n'));
    return out.toString();
  }

  private static String escape(String text) {
    return Text.line(text).replaceAll("[\\\\`*_\\[\\]<>&~|#$]", "\\\\$0");
  }
}
