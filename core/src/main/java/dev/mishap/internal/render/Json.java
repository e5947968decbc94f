package dev.mishap.internal.render;

import dev.mishap.internal.text.Text;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes plain data as JSON. Doing it here spares a failing command the loading of a library. */
public final class Json {
  private Json() {}

  public static String write(Map<String, ?> document) {
    StringBuilder out = new StringBuilder(160);
    value(out, document);
    return out.toString();
  }

  private static void value(StringBuilder out, @Nullable Object value) {
    String separator = "";
    // Before the interfaces, for which a test that fails is slow.
    if (value instanceof String text) {
      string(out, text);
    } else if (value instanceof Integer number) {
      out.append(number.intValue());
    } else if (value instanceof Map<?, ?> map) {
      out.append('{');
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        string(out.append(separator), String.valueOf(entry.getKey()));
        value(out.append(':'), entry.getValue());
        separator = ",";
      }
      out.append('}');
    } else if (value instanceof List<?> list) {
      out.append('[');
      for (Object item : list) {
        value(out.append(separator), item);
        separator = ",";
      }
      out.append(']');
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      out.append(value);
    } else {
      string(out, value.toString());
    }
  }

  private static void string(StringBuilder out, String text) {
    out.append('"');
    int done = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      // "<" too, so that the text stays text if someone pastes the JSON into a page.
      if (c < ' ' || c == '"' || c == '\\' || c == '<') {
        out.append(text, done, i)
            .append(c == '"' ? "\\\"" : c == '\\' ? "\\\\" : c == '\n' ? "\\n" : Text.escape(c));
        done = i + 1;
      }
    }
    out.append(done == 0 ? text : text.substring(done)).append('"');
  }
}
