package dev.mishap.agent.internal.copy;

import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads any object's fields. It opens packages to the agent's module alone. Thread-safe. */
public final class Access {
  private final Instrumentation instrumentation;

  /** A ClassValue, unlike a map, does not keep a stopped application's classes loaded. */
  private final ClassValue<Map<String, Field>> fields =
      new ClassValue<>() {
        @Override
        protected Map<String, Field> computeValue(Class<?> type) {
          return find(type);
        }
      };

  public Access(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  /** Opens a class's package to the agent. */
  public void open(Class<?> type) {
    Module agent = Access.class.getModule();
    String name = type.getPackageName();
    if (!type.getModule().isOpen(name, agent)) {
      instrumentation.redefineModule(
          type.getModule(), Set.of(), Map.of(), Map.of(name, Set.of(agent)), Set.of(), Map.of());
    }
  }

  /** Returns the value of a field of this class or a superclass, or null if there is none. */
  public @Nullable Object read(Class<?> type, String name, Object target) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      Field field = fields.get(owner).get(name);
      if (field != null) {
        return read(field, target);
      }
    }
    return null;
  }

  static @Nullable Object read(Field field, Object target) {
    try {
      return field.get(target);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the instance fields that a class itself declares, but for the compiler's own. */
  Iterable<Field> fieldsOf(Class<?> type) {
    return fields.get(type).values();
  }

  /** Calls a method as this class has it, whatever a subclass has made of it. */
  Object call(Class<?> type, String name, MethodType signature, Object... targetAndArguments) {
    try {
      open(type);
      return MethodHandles.privateLookupIn(type, MethodHandles.lookup())
          .findSpecial(type, name, signature, type)
          .invokeWithArguments(targetAndArguments);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private Map<String, Field> find(Class<?> type) {
    Map<String, Field> found = new LinkedHashMap<>();
    try {
      open(type);
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())
            && (!field.isSynthetic() || Types.isJdk(type))
            && field.trySetAccessible()) {
          found.put(field.getName(), field);
        }
      }
    } catch (LinkageError e) {
      // The type of some field is missing, as an optional dependency's may be.
    }
    return found;
  }
}
