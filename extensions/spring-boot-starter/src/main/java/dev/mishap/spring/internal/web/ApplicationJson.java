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
    Object found = mapper();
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

  /** Returns the mapper, or null if the application has none that is known here. */
  @Nullable Object mapper() {
    return mapper.get().orElse(null);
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
