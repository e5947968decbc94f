package dev.mishap.internal.mask;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.internal.text.Text;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Collects the secret values that came with one failure, to mask them wherever they recur. */
public final class OwnSecrets {
  private static final int SHORTEST_NAMELESS_COOKIE = 12;

  private final Masker base;
  private final List<String> values = new ArrayList<>(0);

  public OwnSecrets(Masker base) {
    this.base = base;
  }

  /** Adds a secret header whole, and the parts that code would take out of it. */
  public void addHeader(String name, String value) {
    if (Text.fold(name).endsWith("cookie")) {
      for (String cookie : Text.split(value.replace(',', ';'), ';')) {
        int equals = cookie.indexOf('=');
        String content = cookie.substring(equals + 1).replace("\"", "");
        // A short one under a harmless name, such as "section=orders", would erase ordinary text.
        if (content.length() >= SHORTEST_NAMELESS_COOKIE
            || base.isSecret(cookie.substring(0, Math.max(equals, 0)))) {
          values.add(content);
        }
      }
      return;
    }
    values.add(value);
    String credentials = value.substring(value.indexOf(' ') + 1).strip();
    values.add(credentials);
    if (value.regionMatches(true, 0, "Basic ", 0, 6)) {
      try {
        String pair = new String(Base64.getDecoder().decode(credentials), UTF_8);
        values.add(pair.substring(pair.indexOf(':') + 1));
      } catch (IllegalArgumentException e) {
        // Not Base64, so there is no decoded form to leak.
      }
    }
  }

  public void addQuery(String query) {
    for (String pair : Text.split(query, '&')) {
      int equals = pair.indexOf('=');
      if (equals > 0 && base.isSecret(decode(pair.substring(0, equals)))) {
        values.add(pair.substring(equals + 1));
        values.add(decode(pair.substring(equals + 1)));
      }
    }
  }

  public void addField(String name, List<String> given) {
    if (base.isSecret(name)) {
      values.addAll(given);
    }
  }

  public void addContext(Map<String, ?> context) {
    for (Map.Entry<String, ?> entry : context.entrySet()) {
      if (entry.getKey() != null
          && entry.getValue() instanceof String text
          && base.isSecret(entry.getKey())) {
        values.add(text);
      }
    }
  }

  public Masker masker() {
    return base.with(values);
  }

  /** Decodes a part of a query, or returns it as it is if it is malformed. */
  public static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }
}
