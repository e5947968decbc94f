package dev.mishap.internal.mask;

import dev.mishap.internal.text.Text;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Copies a user's value into masked, bounded, plain data: strings, numbers, booleans, null, lists
 * and maps. Nothing that the value does can make the copy fail.
 */
public final class PlainValues {
  private static final int DEPTH = 8;
  private static final int LONGEST_KEY = 256;
  private static final String CUT = "[cut]";

  private final Masker masker;
  private final int textBytes;

  /** Is null in a copy for the operator. */
  private final @Nullable Function<Object, ? extends @Nullable Object> converter;

  private int itemsLeft = 2_000;
  private int charsLeft;

  private PlainValues(
      Masker masker,
      int textBytes,
      @Nullable Function<Object, ? extends @Nullable Object> converter) {
    this.converter = converter;
    this.masker = masker;
    this.textBytes = textBytes;
    this.charsLeft = 16 * textBytes;
  }

  /** Copies for the operator: masks by key and by value, and shows objects by their toString. */
  public static Map<String, @Nullable Object> forOperator(
      Map<?, ?> map, Masker masker, int textBytes) {
    return map.isEmpty() ? Map.of() : new PlainValues(masker, textBytes, null).map(map, 0);
  }

  /**
   * Copies what a handler chose to send, such as a fresh CSRF token. It is not masked, and objects
   * are shown by their bean properties.
   */
  public static Map<String, @Nullable Object> forCaller(
      Map<?, ?> map,
      Masker masker,
      int textBytes,
      @Nullable Function<Object, ? extends @Nullable Object> converter) {
    return new PlainValues(masker, textBytes, converter != null ? converter : same -> same)
        .map(map, 0);
  }

  private Map<String, @Nullable Object> map(Map<?, ?> map, int depth) {
    Map<String, @Nullable Object> copy = new LinkedHashMap<>();
    try {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        if (spent()) {
          copy.put(CUT, CUT);
          break;
        }
        String key = String.valueOf(entry.getKey());
        boolean secret = converter == null && masker.isSecret(key, entry.getValue());
        String name = Text.cut(masker.cleanLine(key, LONGEST_KEY), LONGEST_KEY);
        copy.put(name, secret ? Masker.MASK : copy(entry.getValue(), depth + 1));
      }
    } catch (Throwable e) {
      copy.put(CUT, "[unreadable]");
    }
    return Collections.unmodifiableMap(copy);
  }

  private @Nullable Object copy(@Nullable Object value, int depth) {
    try {
      if (value == null || value instanceof Boolean || isPlainNumber(value)) {
        return value;
      }
      if (depth > DEPTH) {
        return CUT;
      }
      // Before the interfaces, for which a test that fails is slow.
      if (value instanceof String text) {
        return text(text);
      }
      if (value instanceof Map<?, ?> map) {
        return map(map, depth);
      }
      if (value instanceof Collection<?> items) {
        return list(items.iterator(), depth);
      }
      if (value.getClass().isArray()) {
        IntStream places = IntStream.range(0, Array.getLength(value));
        return list(places.mapToObj(i -> Array.get(value, i)).iterator(), depth);
      }
      if (converter != null && !(value instanceof CharSequence || value instanceof Number)) {
        Object converted = converter.apply(value);
        return copy(converted == value ? Beans.plain(value) : converted, depth + 1);
      }
      return text(value.toString());
    } catch (Throwable e) {
      return "[unreadable]";
    }
  }

  private String text(String raw) {
    String text =
        converter != null ? Text.cut(Text.block(raw), textBytes) : masker.clean(raw, textBytes);
    charsLeft -= text.length();
    return text;
  }

  private List<@Nullable Object> list(Iterator<?> items, int depth) {
    List<@Nullable Object> copy = new ArrayList<>();
    while (items.hasNext()) {
      if (spent()) {
        copy.add(CUT);
        break;
      }
      copy.add(copy(items.next(), depth + 1));
    }
    return Collections.unmodifiableList(copy);
  }

  private boolean spent() {
    return itemsLeft-- <= 0 || charsLeft <= 0;
  }

  private static boolean isPlainNumber(Object value) {
    return value instanceof Number number
        && value.getClass().getName().startsWith("java.")
        && Double.isFinite(number.doubleValue());
  }
}
