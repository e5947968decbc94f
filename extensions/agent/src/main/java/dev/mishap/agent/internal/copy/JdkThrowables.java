package dev.mishap.agent.internal.copy;

import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the part of a throwable that the JDK's classes declare. Many throwables make their message
 * of their fields, as NoSuchFileException does. Those fields are read instead, since getMessage may
 * take a lock or run the application's code.
 */
final class JdkThrowables {
  private JdkThrowables() {}

  /**
   * Returns the members that are not null, by name. Without a message, the cause is one of them.
   */
  static Map<String, Object> read(Throwable thrown, Access access) {
    Map<String, Object> members = new LinkedHashMap<>();
    Object message = message(thrown, access);
    put(members, "message", message);
    for (Class<?> type = Types.jdkBase(thrown.getClass());
        type != Throwable.class;
        type = type.getSuperclass()) {
      for (Field field : access.fieldsOf(type)) {
        if (!Modifier.isTransient(field.getModifiers())) {
          put(
              members,
              field.getName(),
              Primitive.mark(field.getType(), Access.read(field, thrown)));
        }
      }
    }
    // A throwable that was given no cause has itself in that field.
    if (message == null
        && access.read(Throwable.class, "cause", thrown) instanceof Throwable cause
        && cause != thrown) {
      members.put("cause", cause);
    }
    return members;
  }

  private static @Nullable Object message(Throwable thrown, Access access) {
    Object given = access.read(Throwable.class, "detailMessage", thrown);
    Class<?> type = NullPointerException.class;
    if (given != null || thrown.getClass() != type) {
      return given;
    }
    // The JVM words this message when it is first asked for. State 1 means that it has not been.
    return Integer.valueOf(1).equals(access.read(type, "extendedMessageState", thrown))
        ? access.call(type, "getExtendedNPEMessage", MethodType.methodType(String.class), thrown)
        : access.read(type, "extendedMessage", thrown);
  }

  private static void put(Map<String, Object> members, String name, @Nullable Object value) {
    if (value != null) {
      members.putIfAbsent(name, value);
    }
  }
}
