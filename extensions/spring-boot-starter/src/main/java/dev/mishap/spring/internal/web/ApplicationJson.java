package dev.mishap.spring.internal.web;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** The application's own JSON mapper, whichever library it is of. Found by the first failure. */
final class ApplicationJson {
  private static final List<String> GETTERS = List.of("getMapper", "getObjectMapper", "getGson");

  private final Supplier<Optional<Object>> mapper;

  ApplicationJson(ObjectProvider<WebStack> stacks) {
    this.mapper = SingletonSupplier.of(() -> find(stacks.getIfAvailable()));
  }

  private static Optional<Object> find(@Nullable WebStack stack) {
    for (Object writer : stack == null ? List.of() : stack.jsonWriters()) {
      for (String getter : GETTERS) {
        if (ClassUtils.hasMethod(writer.getClass(), getter)) {
          return Optional.ofNullable(BootBeans.call(writer, getter));
        }
      }
    }
    return Optional.empty();
  }

  /** Returns what the mapper would write, as plain data, or the value itself if there is none. */
  @Nullable Object plain(Object value) {
    Object found = mapper.get().orElse(null);
    if (found == null) {
      return value;
    }
    boolean gson = found.getClass().getName().startsWith("com.google.gson.");
    Object json =
        gson
            ? BootBeans.call(found, "toJson", value)
            : BootBeans.call(found, "writeValueAsString", value);
    return Reader.read(String.valueOf(json));
  }

  /** Returns a path such as {@code lines[0].unitPrice} in the names that the mapper reads. */
  String clientPath(Class<?> root, String path) {
    Object found = mapper.get().orElse(null);
    StringBuilder out = new StringBuilder();
    Class<?> type = root;
    String separator = "";
    // A map's key may have a dot in it.
    for (String step : path.split("\\.(?![^\\[]*])", -1)) {
      int index = step.indexOf('[') < 0 ? step.length() : step.indexOf('[');
      String name = step.substring(0, index);
      JsonProperty property =
          found == null || type == null ? null : JsonProperty.of(found, type, name);
      out.append(separator)
          .append(property == null ? name : property.name())
          .append(step, index, step.length());
      separator = (property != null && property.unwrapped()) ? "" : ".";
      // A path that starts with an index is one into a list of the root's class.
      type = property != null ? property.element() : name.isEmpty() ? type : null;
    }
    return out.toString();
  }

  /** In a class of its own, so that no mapper is made until one is needed. */
  private static final class Reader {
    private static final ObjectMapper PLAIN =
        new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private Reader() {}

    static @Nullable Object read(String json) {
      try {
        return PLAIN.readValue(json, Object.class);
      } catch (IOException e) {
        throw new IllegalStateException("The application's mapper did not write JSON", e);
      }
    }
  }
}
