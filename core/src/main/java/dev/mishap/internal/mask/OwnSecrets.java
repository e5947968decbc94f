package dev.mishap.internal.mask;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.internal.text.Text;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Collects the secret values that came with one failure, to mask them wherever they recur. */
public final class OwnSecrets {
  private static final int SHORTEST_NAMELESS_COOKIE = 12;
  private static final int MOST_HELD = 2_000;

  /** A value in a context. It is shown unless it was reached through an object's field. */
  private record Held(String name, @Nullable Object value, boolean shown, boolean inSecret) {
    /** Walking a collection that an entity holds could load it from a database. */
    boolean mayWalk(Object items) {
      return shown || items.getClass().getClassLoader() == null;
    }
  }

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
        String label = cookie.substring(0, Math.max(equals, 0));
        String content = cookie.substring(equals + 1).replace("\"", "");
        // A short one under a harmless name, such as "section=orders", would erase ordinary text.
        if (content.length() >= SHORTEST_NAMELESS_COOKIE
            ? !base.isExempt(label)
            : base.isSecret(label)) {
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

  /** Searches a context breadth first, so that one large value does not hide its neighbours. */
  public void addContext(Map<String, ?> context) {
    List<Held> queue = new ArrayList<>(List.of(new Held("", context, true, false)));
    for (int i = 0; i < queue.size() && i < MOST_HELD; i++) {
      try {
        search(queue.get(i), queue);
      } catch (Throwable e) {
        // The rest of the context may still be readable.
      }
    }
  }

  private void search(Held held, List<Held> queue) throws IllegalAccessException {
    Object value = held.value instanceof char[] chars ? new String(chars) : held.value;
    value = value instanceof Optional<?> optional ? optional.orElse(null) : value;
    value = value instanceof Object[] array ? Arrays.asList(array) : value;
    boolean certain = base.namesSecret(held.name);
    boolean inSecret = certain || held.inSecret;
    int room = Math.max(0, MOST_HELD - queue.size()) / 2;
    if (value instanceof CharSequence || value instanceof Number || value instanceof UUID) {
      boolean named = base.isSecret(held.name, value);
      if (certain
          || (named && held.shown)
          || ((named || inSecret) && Masker.looksMade(value.toString()))) {
        values.add(value.toString());
      }
    } else if (value instanceof Map<?, ?> map && held.mayWalk(map)) {
      map.entrySet().stream()
          .limit(room)
          .forEach(
              entry ->
                  queue.add(new Held("" + entry.getKey(), entry.getValue(), held.shown, inSecret)));
    } else if (value instanceof Collection<?> items && held.mayWalk(items)) {
      items.stream()
          .limit(room)
          .forEach(v -> queue.add(new Held(held.name, v, held.shown, inSecret)));
    } else if (value != null) {
      for (Class<?> c = value.getClass(); c.getClassLoader() != null; c = c.getSuperclass()) {
        for (Field field : c.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
            // A wrapper's field, such as "value" or "raw", goes by the wrapper's name.
            boolean wraps = certain && base.namesSecret(held.name + "." + field.getName());
            queue.add(
                new Held(wraps ? held.name : field.getName(), field.get(value), false, inSecret));
          }
        }
      }
      // A module may not open its fields, and a URI keeps its password under no name.
      String shown = held.shown ? Text.cut(value.toString(), Quotations.REACH) : "";
      values.addAll(base.scan(shown, new BitSet(), true));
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
