package dev.mishap.web;

import jakarta.servlet.ServletException;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An object of the container's, reached by name because its classes are no dependency of ours, and
 * are often hidden from the application's class loader.
 */
record Internals(@Nullable Object value) {
  /** It holds only the JDK's types, which do not tie the application's loader to the container. */
  private static final ClassValue<Map<String, List<Method>>> METHODS =
      new ClassValue<>() {
        @Override
        protected Map<String, List<Method>> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private static final Map<Class<?>, Class<?>> BOXES =
      Map.of(boolean.class, Boolean.class, int.class, Integer.class, long.class, Long.class);

  /** Returns the container's own response, from under every wrapper. */
  static Internals beneath(ServletResponse response) {
    ServletResponse inner = response;
    while (inner instanceof ServletResponseWrapper wrapper) {
      inner = wrapper.getResponse();
    }
    return new Internals(inner);
  }

  /** Rethrows what a servlet threw through a reflective call. */
  static ServletException thrownBy(ReflectiveOperationException call) throws IOException {
    Throwable thrown = call instanceof InvocationTargetException ? call.getCause() : call;
    if (thrown instanceof IOException e) {
      throw e;
    }
    return thrown instanceof ServletException e ? e : new ServletException(thrown);
  }

  /** Calls a public method; a static one if this is a class. */
  Internals call(String name, @Nullable Object... arguments) throws ReflectiveOperationException {
    for (Method method : methodsNamed(name)) {
      if (accepts(method, arguments)) {
        return new Internals(method.invoke(value, arguments));
      }
    }
    throw new NoSuchMethodException(name);
  }

  private List<Method> methodsNamed(String name) throws ReflectiveOperationException {
    Class<?> type = type();
    return METHODS
        .get(type)
        .computeIfAbsent(
            name,
            absent -> {
              List<Method> found =
                  Stream.of(type.getMethods()).filter(each -> each.getName().equals(name)).toList();
              found.forEach(Method::trySetAccessible);
              return found;
            });
  }

  /** Reads a field; a static one if this is a class. */
  Internals field(String name) throws ReflectiveOperationException {
    for (Class<?> type = type(); type != null; type = type.getSuperclass()) {
      try {
        Field field = type.getDeclaredField(name);
        field.trySetAccessible();
        return new Internals(field.get(value));
      } catch (NoSuchFieldException e) {
        // A superclass may have it.
      }
    }
    throw new NoSuchFieldException(name);
  }

  /** Returns another class of the container's. */
  Internals load(String className) throws ReflectiveOperationException {
    return new Internals(Class.forName(className, true, type().getClassLoader()));
  }

  /** Returns the container's own exception, or else a plain one. */
  IOException exception(String className, String message) {
    try {
      Class<?> type = load(className).as(Class.class);
      return (IOException) type.getConstructor(String.class).newInstance(message);
    } catch (ReflectiveOperationException e) {
      return new IOException(message);
    }
  }

  <T> T as(Class<T> type) throws ReflectiveOperationException {
    if (value == null || !type.isInstance(value)) {
      throw new ReflectiveOperationException("Not a " + type.getName());
    }
    return type.cast(value);
  }

  private Class<?> type() throws ReflectiveOperationException {
    return value instanceof Class<?> type ? type : as(Object.class).getClass();
  }

  private static boolean accepts(Method method, @Nullable Object[] arguments) {
    if (arguments.length == 0) {
      return method.getParameterCount() == 0;
    }
    Class<?>[] types = method.getParameterTypes();
    boolean fits = types.length == arguments.length;
    for (int i = 0; fits && i < arguments.length; i++) {
      fits =
          arguments[i] == null || BOXES.getOrDefault(types[i], types[i]).isInstance(arguments[i]);
    }
    return fits;
  }
}
