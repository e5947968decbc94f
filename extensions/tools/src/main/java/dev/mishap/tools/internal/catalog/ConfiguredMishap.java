package dev.mishap.tools.internal.catalog;

import dev.mishap.Mishap;
import dev.mishap.port.CauseChain;
import dev.mishap.tools.internal.evaluate.ApplicationClasses;
import dev.mishap.tools.internal.evaluate.ApplicationMembers;
import dev.mishap.tools.internal.io.ToolException;
import dev.mishap.tools.internal.rules.BuilderRules;
import dev.mishap.tools.internal.rules.DeclaredRule;
import dev.mishap.tools.internal.rules.DeclaredRule.By;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Gets the Mishap that the catalog asks: the application's own, or one built from the rules in its
 * sources.
 */
final class ConfiguredMishap {
  private ConfiguredMishap() {}

  static Mishap fromSource(BuilderRules declared, ApplicationClasses classes) {
    Mishap.Builder builder = Mishap.builder();
    declared.settings().stream()
        .filter(s -> s.certain() && s.key().matches("mishap\\.(?!config).*"))
        .forEach(setting -> builder.set(setting.key(), String.valueOf(setting.value().content())));
    // The folders of the deployed application need not exist here.
    builder.set("mishap.messages.folder", "").set("mishap.pages.folder", "").debug(false);
    try {
      for (DeclaredRule rule : declared.rules()) {
        if (rule.certain() && rule.by() == By.CODE) {
          builder.onCode(rule.target(), rule::replay);
        } else if (rule.certain()) {
          builder.on(classes.loadClass(rule.target()), rule::replay);
        }
      }
      return builder.build();
    } catch (IllegalArgumentException | ClassNotFoundException | LinkageError e) {
      throw ToolException.input(
          "Mishap refuses this application's rules or settings. " + e.getMessage());
    }
  }

  /**
   * Passes the application's own Mishap to the consumer. The name is {@code Class#member}, a
   * Supplier's class, or a Spring Boot application's class.
   */
  static void useOwn(String name, ClassLoader classes, Consumer<Mishap> use) {
    String[] parts = name.split("#|::", 2);
    Object found = null;
    try {
      Class<?> type = classes.loadClass(parts[0]);
      if (parts.length == 2) {
        found = ApplicationMembers.read(type, parts[1]);
      } else if (Supplier.class.isAssignableFrom(type)) {
        found = type.getConstructor().newInstance();
      } else if (Arrays.toString(type.getAnnotations()).contains("SpringBoot")) {
        SpringBootMishap.use(type, use);
        return;
      }
      found = found instanceof Supplier<?> supplier ? supplier.get() : found;
      found = found instanceof Mishap.Builder builder ? builder.build() : found;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      throw ToolException.input("Cannot get " + name + ": " + CauseChain.of(e).root());
    }
    if (!(found instanceof Mishap mishap)) {
      String advice = "name Class#member, a Supplier or a Spring Boot application";
      throw ToolException.input(name + " gives no Mishap; " + advice);
    }
    use.accept(mishap);
  }
}
