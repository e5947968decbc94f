package dev.mishap.spring.internal.web;

import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds and calls beans whose public types Boot 3 and Boot 4 keep in different packages. */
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

  /** Whether the bean's class is one of Boot's, and not the application's subclass of one. */
  public static boolean isBoots(Object bean) {
    return ClassUtils.getUserClass(bean).getName().startsWith(BOOT);
  }

  /** Calls the public method of this name that takes these arguments. */
  public static @Nullable Object call(Object bean, String name, Object... arguments) {
    for (Method method : bean.getClass().getMethods()) {
      if (method.getName().equals(name) && takes(method, arguments)) {
        // The bean's class may be a lambda, or hidden in the application's package.
        return ReflectionUtils.invokeMethod(
            ClassUtils.getPubliclyAccessibleMethodIfPossible(method, bean.getClass()),
            bean,
            arguments);
      }
    }
    throw new IllegalStateException(bean.getClass().getName() + " has no method " + name);
  }

  private static boolean takes(Method method, Object[] arguments) {
    Class<?>[] types = method.getParameterTypes();
    return types.length == arguments.length
        && IntStream.range(0, types.length).allMatch(i -> types[i].isInstance(arguments[i]));
  }
}
