package dev.mishap.internal.http;

import dev.mishap.internal.text.Text;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks response headers that came from an exception, a rule or a handler. */
public final class Headers {
  /** These describe the body, which only the renderer knows. */
  private static final Set<String> RESERVED =
      Set.of(
          "content-length", "content-type", "content-encoding", "transfer-encoding", "incident-id");

  /** Containers refuse a response whose headers pass 8 KiB in all. */
  private static final int LONGEST_VALUE = 2048;

  private Headers() {}

  /** Returns why this header cannot be sent, or null if it can. */
  public static @Nullable String fault(String name, String value) {
    if (name.isEmpty()
        || !isToken(name, "!#$%&'*+-.^_`|~")
        || RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
      return "header name \"" + Text.cut(Text.line(name), 80) + "\" is not allowed";
    }
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if ((c < ' ' && c != '\t') || c > '~' || i >= LONGEST_VALUE) {
        return "header "
            + name
            + " must be printable ASCII of at most "
            + LONGEST_VALUE
            + " characters";
      }
    }
    return null;
  }

  /** Says that a text type is sent as UTF-8, unless it names a charset. */
  public static String withCharset(String type) {
    return type.startsWith("text/") && !type.contains("charset") ? type + ";charset=utf-8" : type;
  }

  /** Whether a text has only ASCII letters, digits and the given punctuation. */
  public static boolean isToken(String text, String punctuation) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c > '~' || !(Character.isLetterOrDigit(c) || punctuation.indexOf(c) >= 0)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the value for the longest prefix that ends at a segment of the path, or null. */
  public static <T> @Nullable T byPrefix(Map<String, T> prefixes, String path) {
    String best = null;
    for (String prefix : prefixes.keySet()) {
      boolean matches =
          path.startsWith(prefix)
              && (prefix.endsWith("/")
                  || path.length() == prefix.length()
                  || path.charAt(prefix.length()) == '/');
      if (matches && (best == null || prefix.length() > best.length())) {
        best = prefix;
      }
    }
    return best == null ? null : prefixes.get(best);
  }
}
