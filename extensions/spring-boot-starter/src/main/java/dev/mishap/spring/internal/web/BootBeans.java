package dev.mishap.spring.internal.web;

import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reaches the types that Boot 3 and Boot 4 keep in different packages. */
public final class BootBeans {
  private static final String BOOT = "org.springframework.boot.";

  private BootBeans() {}

  /** Returns the beans of whichever of these types exists. The names are below Boot's package. */
  public static List<?> beans(ApplicationContext context, String... names) {
    for (String name : names) {
      if (ClassUtils.isPresent(BOOT + name, context.getClassLoader())) {
        return context
            .getBeanProvider(ClassUtils.resolveClassName(BOOT + name, context.getClassLoader()))
            .orderedStream()
            .toList();
      }
    }
    return List.of();
  }

  /** As {@link #beans}, without those that are exactly Boot's own. */
  public static List<?> ownBeans(ApplicationContext context, String... names) {
    return beans(context, names).stream().filter(bean -> !isBoots(bean)).toList();
  }

  /** Whether the object's class has this full name, or extends one that has. Loads no class. */
  public static boolean isInstance(Object object, String className) {
    Class<?> type = object.getClass();
    while (type != null && !type.getName().equals(className)) {
      type = type.getSuperclass();
    }
    return type != null;
  }

  /** Whether Spring Security answers this exception itself. It need not be on the class path. */
  public static boolean isSecuritys(Throwable thrown) {
    return isInstance(thrown, "org.springframework.security.access.AccessDeniedException")
        || isInstance(thrown, "org.springframework.security.core.AuthenticationException");
  }

  /** Whether authentication itself has failed, whatever the credentials were. */
  public static boolean isOutage(Throwable thrown) {
    return isInstance(
        thrown, "org.springframework.security.authentication.AuthenticationServiceException");
  }

  public static boolean isBoots(Object bean) {
    return ClassUtils.getUserClass(bean).getName().startsWith(BOOT);
  }

  /** Calls the method of this name that takes these arguments, a public one if there is one. */
  public static @Nullable Object call(Object target, String name, Object... arguments) {
    Method method = find(target.getClass().getMethods(), name, arguments);
    if (method == null) {
      method = find(ReflectionUtils.getAllDeclaredMethods(target.getClass()), name, arguments);
    }
    if (method == null) {
      throw new IllegalStateException(target.getClass().getName() + " has no method " + name);
    }
    ReflectionUtils.makeAccessible(method);
    return ReflectionUtils.invokeMethod(method, target, arguments);
  }

  private static @Nullable Method find(Method[] methods, String name, Object[] arguments) {
    for (Method method : methods) {
      if (method.getName().equals(name) && takes(method, arguments)) {
        return method;
      }
    }
    return null;
  }

  private static boolean takes(Method method, Object[] arguments) {
    Class<?>[] types = method.getParameterTypes();
    boolean fits = types.length == arguments.length;
    for (int i = 0; fits && i < types.length; i++) {
      fits = types[i].isInstance(arguments[i]);
    }
    return fits;
  }
}
