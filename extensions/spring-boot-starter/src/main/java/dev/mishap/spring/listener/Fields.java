package dev.mishap.spring.listener;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ReflectionUtils;

/** Reads the settings of Spring's objects that have a public setter but no public getter. */
final class Fields {
  private Fields() {}

  /** Returns a field's value, from behind any proxy, or null if there is no such field. */
  static @Nullable Object read(Object owner, String name) {
    Object target = AopProxyUtils.getSingletonTarget(owner);
    if (target != null) {
      return read(target, name);
    }
    Field field = ReflectionUtils.findField(owner.getClass(), name);
    if (field == null) {
      return null;
    }
    ReflectionUtils.makeAccessible(field);
    return ReflectionUtils.getField(field, owner);
  }
}
