package dev.mishap.agent.internal.copy;

import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What can be told of a class without loading any other. */
public final class Types {
  private static final List<String> GENERATED =
      List.of(
          "CGLIB$$",
          "$HibernateProxy",
          "$HibernateInstantiator",
          "$ByteBuddy",
          "$MockitoMock",
          "$auxiliary$",
          "_$$_",
          "ByGuice$$",
          "_ClientProxy");

  private Types() {}

  /** Whether a framework made this class at run time. */
  public static boolean isGenerated(String className) {
    for (String mark : GENERATED) {
      if (className.contains(mark)) {
        return true;
      }
    }
    return false;
  }

  static boolean isProxy(Class<?> type) {
    return isGenerated(type.getName()) || Proxy.class.isAssignableFrom(type);
  }

  static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return type.getModule().isNamed()
        && (loader == null || loader == ClassLoader.getPlatformClassLoader());
  }

  /** Returns the class itself if it is the JDK's, or else the nearest that it extends. */
  static Class<?> jdkBase(Class<?> type) {
    Class<?> base = type;
    while (!isJdk(base)) {
      base = base.getSuperclass();
    }
    return base;
  }

  /** Returns a short name. {@code getSimpleName} would load the enclosing class. */
  static String nameOf(Object value) {
    Class<?> type = value instanceof Enum<?> item ? item.getDeclaringClass() : value.getClass();
    if (isJdk(type) && !Modifier.isPublic(type.getModifiers())) {
      for (Class<?> kind : List.of(List.class, Set.class, Map.class, Map.Entry.class)) {
        if (kind.isInstance(value)) {
          return kind.getSimpleName();
        }
      }
    }
    if (type.getName().contains("$$Lambda")) {
      return "lambda";
    }
    if (isProxy(type)) {
      Class<?>[] interfaces = type.getInterfaces();
      boolean standsForInterface = isJdk(type.getSuperclass()) && interfaces.length > 0;
      type = standsForInterface ? interfaces[0] : type.getSuperclass();
    }
    String name = type.getTypeName();
    name = name.substring(name.lastIndexOf('.') + 1);
    int nested = name.lastIndexOf('$') + 1;
    // An anonymous class has a number for a name, and a local one has it before its name.
    while (nested > 0 && nested < name.length() && Character.isDigit(name.charAt(nested))) {
      nested++;
    }
    return nested < name.length() ? name.substring(nested) : name;
  }
}
