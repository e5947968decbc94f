package dev.mishap.spring.internal.listener;

import java.lang.reflect.Field;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.util.ReflectionUtils;

/** Reaches the parts of Spring's objects that have no public getter or setter. */
public final class Fields {
  private Fields() {}

  /** Returns a field's value, from behind any proxy, or null if there is no such field. */
  public static @Nullable Object read(Object owner, String name) {
    Field field = find(owner, name);
    return field == null ? null : ReflectionUtils.getField(field, target(owner));
  }

  /** Has the calls of a field's value pass an interceptor. Does nothing if there is no value. */
  public static void intercept(Object owner, String name, MethodInterceptor interceptor) {
    Field field = find(owner, name);
    Object value = read(owner, name);
    if (field != null && value != null) {
      ProxyFactory proxies = new ProxyFactory(field.getType(), interceptor);
      proxies.setTarget(value);
      ReflectionUtils.setField(field, target(owner), proxies.getProxy());
    }
  }

  private static @Nullable Field find(Object owner, String name) {
    Field field = ReflectionUtils.findField(target(owner).getClass(), name);
    if (field != null) {
      field.setAccessible(true);
    }
    return field;
  }

  private static Object target(Object owner) {
    Object inner = AopProxyUtils.getSingletonTarget(owner);
    return inner == null ? owner : target(inner);
  }
}
