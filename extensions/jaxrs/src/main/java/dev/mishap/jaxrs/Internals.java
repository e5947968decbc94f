package dev.mishap.jaxrs;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reaches by reflection into a server, whose classes are not known at compile time. */
record Internals(Object value) {
  /** Calls the public method of this name that takes so many arguments. */
  Internals call(String name, Object... arguments) throws ReflectiveOperationException {
    for (Class<?> type : withSupertypes(value.getClass())) {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(name)
            && takes(method, arguments)
            && Modifier.isPublic(method.getModifiers())
            && method.trySetAccessible()) {
          Object result = method.invoke(value, arguments);
          return new Internals(result == null ? Void.TYPE : result);
        }
      }
    }
    throw new NoSuchMethodException(value.getClass().getName() + "." + name);
  }

  /** Returns the value of the first field that is declared as a class of this name, or null. */
  @Nullable Internals field(String className) throws ReflectiveOperationException {
    for (Class<?> type : withSupertypes(value.getClass())) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getType().getName().equals(className) && field.trySetAccessible()) {
          Object found = field.get(value);
          return found == null ? null : new Internals(found);
        }
      }
    }
    return null;
  }

  /** Returns a class, and then all that it extends or implements. */
  static Set<Class<?>> withSupertypes(Class<?> type) {
    Set<Class<?>> all = new LinkedHashSet<>(List.of(type));
    if (type.getSuperclass() != null) {
      all.addAll(withSupertypes(type.getSuperclass()));
    }
    for (Class<?> implemented : type.getInterfaces()) {
      all.addAll(withSupertypes(implemented));
    }
    return all;
  }

  private static boolean takes(Method method, Object[] arguments) {
    Class<?>[] types = method.getParameterTypes();
    return types.length == arguments.length
        && IntStream.range(0, types.length).allMatch(i -> types[i].isInstance(arguments[i]));
  }
}
