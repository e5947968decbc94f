package dev.mishap.spring.internal.startup;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Stops the start on a Boot that lacks methods which the starter calls, as the first failure would
 * otherwise be the one to find out. Boot makes it by name, and it uses only what Boot 2 has too.
 */
final class BootVersionCheck
    implements ApplicationContextInitializer<ConfigurableApplicationContext> {
  @Override
  public void initialize(ConfigurableApplicationContext context) {
    if (context.getEnvironment().getProperty("mishap.enabled", Boolean.class, true)) {
      check(SpringBootVersion.getVersion());
    }
  }

  /** Boot 3.4 is not tested, but it has the same Spring Framework as 3.5, and so may start. */
  static void check(@Nullable String version) {
    if (version != null && version.matches("([12]|3\\.[0-3])\\..*")) {
      throw new IllegalStateException(
          "mishap-spring-boot-starter needs Spring Boot 3.5 or later, but this application has "
              + version
              + ". Upgrade Spring Boot, remove the starter, or set mishap.enabled=false.");
    }
  }
}
