package dev.mishap.tools.internal.evaluate;

import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the members of the user's own classes, private ones too, that the sources or --mishap name.
 */
public final class ApplicationMembers {
  private ApplicationMembers() {}

  /** Returns the value of a field, or of a method without parameters: a class's or an object's. */
  public static @Nullable Object read(Object owner, String name)
      throws ReflectiveOperationException {
    Class<?> type = owner instanceof Class<?> named ? named : owner.getClass();
    List<Member> members = new ArrayList<>(List.of(type.getDeclaredMethods()));
    Collections.addAll(members, owner == type ? type.getDeclaredFields() : type.getMethods());
    members.removeIf(
        m -> !m.getName().equals(name) || Modifier.isStatic(m.getModifiers()) != (owner == type));
    for (Member member : members) {
      if (member instanceof Field field && field.trySetAccessible()) {
        return field.get(owner);
      } else if (member instanceof Method m && m.getParameterCount() == 0 && m.trySetAccessible()) {
        return m.invoke(owner);
      }
    }
    throw new NoSuchFieldException("no such static field, or method without parameters");
  }
}
