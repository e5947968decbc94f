package dev.mishap.inbox.internal.web;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An object of the JSON API, with the further values that only its page needs. */
final class Model {
  private final Map<String, @Nullable Object> data = new LinkedHashMap<>();
  private final Map<String, @Nullable Object> view = new LinkedHashMap<>();

  /** Adds a member of the API, which the page has too. It is then API for good. */
  Model data(String key, @Nullable Object value) {
    data.put(key, value);
    return this;
  }

  /** Adds a value for the page alone. It hides a member of the same name. */
  Model view(String key, @Nullable Object value) {
    view.put(key, value);
    return this;
  }

  /** Returns plain maps and lists. */
  Map<String, @Nullable Object> plain(boolean forPage) {
    Map<String, @Nullable Object> all = new LinkedHashMap<>(data);
    if (forPage) {
      all.putAll(view);
    }
    all.replaceAll((key, value) -> plain(value, forPage));
    return all;
  }

  private static @Nullable Object plain(@Nullable Object value, boolean forPage) {
    if (value instanceof Model model) {
      return model.plain(forPage);
    }
    if (value instanceof List<?> list) {
      return list.stream().map(each -> plain(each, forPage)).toList();
    }
    return value instanceof Instant time ? time.toString() : value;
  }
}
