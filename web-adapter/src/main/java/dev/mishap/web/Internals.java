package dev.mishap.web;

import jakarta.servlet.ServletException;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * An object of the container's, reached by name because its classes are no dependency of ours, and
 * are often hidden from the application's class loader.
 */
record Internals(@Nullable Object value) {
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
    Method[] candidates =
        arguments.length == 0 ? new Method[] {type().getMethod(name)} : type().getMethods();
    for (Method method : candidates) {
      if (method.getName().equals(name) && accepts(method, arguments)) {
        method.trySetAccessible();
        return new Internals(method.invoke(value, arguments));
      }
    }
    throw new NoSuchMethodException(name);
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
    MethodType boxed = MethodType.methodType(void.class, method.getParameterTypes()).wrap();
    boolean fits = boxed.parameterCount() == arguments.length;
    for (int i = 0; fits && i < arguments.length; i++) {
      fits = arguments[i] == null || boxed.parameterType(i).isInstance(arguments[i]);
    }
    return fits;
  }
}
