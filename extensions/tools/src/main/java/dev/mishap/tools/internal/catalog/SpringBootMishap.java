package dev.mishap.tools.internal.catalog;

import dev.mishap.Mishap;
import dev.mishap.port.CauseChain;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Starts a Spring Boot application only as far as its Mishap bean, so that no server, runner or
 * listener starts. It uses reflection, as Spring comes from the application's class path.
 */
final class SpringBootMishap {
  private SpringBootMishap() {}

  static void use(Class<?> main, Consumer<Mishap> use) throws ReflectiveOperationException {
    Class<?> plain = spring(main, "context.annotation.AnnotationConfigApplicationContext");
    Object context = plain.getConstructor().newInstance();
    Method getBean = plain.getMethod("getBean", Class.class);
    RuntimeException done = new IllegalStateException("The catalog needs no other bean");
    // Spring makes beans in the order of their registration, so this one comes first. It then
    // throws, so that no later bean is made.
    Supplier<?> first =
        () -> {
          try {
            use.accept((Mishap) getBean.invoke(context, Mishap.class));
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
          }
          throw done;
        };
    Class<?> option = spring(main, "beans.factory.config.BeanDefinitionCustomizer");
    Method register =
        plain.getMethod("registerBean", Class.class, Supplier.class, option.arrayType());
    register.invoke(context, SpringBootMishap.class, first, Array.newInstance(option, 0));
    Class<?> boot = spring(main, "boot.SpringApplication");
    Class<?> factory = spring(main, "boot.ApplicationContextFactory");
    Object app = boot.getConstructor(Class[].class).newInstance((Object) new Class<?>[] {main});
    Object ours = factory.getMethod("of", Supplier.class).invoke(null, (Supplier<?>) () -> context);
    boot.getMethod("setApplicationContextFactory", factory).invoke(app, ours);
    System.setProperty("org.springframework.boot.logging.LoggingSystem", "none");
    System.setProperty("spring.main.banner-mode", "off");
    System.setProperty("spring.main.lazy-initialization", "false");
    System.setProperty("spring.docker.compose.enabled", "false");
    System.setProperty("spring.devtools.restart.enabled", "false");
    try {
      boot.getMethod("run", String[].class).invoke(app, (Object) new String[0]);
    } catch (InvocationTargetException e) {
      if (CauseChain.of(e).root() != done) {
        throw e;
      }
    }
  }

  private static Class<?> spring(Class<?> main, String name) throws ClassNotFoundException {
    return main.getClassLoader().loadClass("org.springframework." + name);
  }
}
