package dev.mishap.internal.render;

import dev.mishap.internal.text.Text;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes plain data in the XML form of RFC 9457, appendix B. */
public final class Xml {
  private Xml() {}

  public static String write(Map<String, ?> problem) {
    StringBuilder out =
        new StringBuilder(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<problem xmlns=\"urn:ietf:rfc:7807\">");
    content(out, problem);
    return out.append("</problem>").toString();
  }

  private static void content(StringBuilder out, @Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      map.forEach((name, member) -> element(out, name(String.valueOf(name)), member));
    } else if (value instanceof List<?> list) {
      list.forEach(item -> element(out, "i", item));
    } else if (value != null) {
      out.append(Text.markup(value.toString()));
    }
  }

  private static void element(StringBuilder out, String name, @Nullable Object value) {
    content(out.append('<').append(name).append('>'), value);
    out.append("</").append(name).append('>');
  }

  private static String name(String key) {
    String name = key.replaceAll("[^A-Za-z0-9_.-]", "_");
    return name.isEmpty() || !Character.isLetter(name.charAt(0)) ? "_" + name : name;
  }
}
