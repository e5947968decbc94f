package dev.mishap.tools;

import dev.mishap.Mishap;
import dev.mishap.tools.DeclaredRule.By;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gets the Mishap that decides: the application's own, or one with the rules of its sources. */
final class ConfiguredMishap {
  private ConfiguredMishap() {}

  static Mishap fromSource(BuilderRules declared, ApplicationClasses classes) {
    Mishap.Builder builder = Mishap.builder();
    declared.settings.stream()
        .filter(s -> s.certain() && s.key().matches("mishap\\.(?!config).*"))
        .forEach(setting -> builder.set(setting.key(), String.valueOf(setting.value().content())));
    // The folders of the deployed application need not exist here.
    builder.set("mishap.messages.folder", "").set("mishap.pages.folder", "").debug(false);
    try {
      for (DeclaredRule rule : declared.rules) {
        if (rule.certain() && rule.by() == By.CODE) {
          builder.onCode(rule.target(), rule::replay);
        } else if (rule.certain()) {
          builder.on(classes.loadClass(rule.target()), rule::replay);
        }
      }
      return builder.build();
    } catch (IllegalArgumentException | ClassNotFoundException | LinkageError e) {
      throw Refusal.input("Mishap refuses this application's rules or settings. " + e.getMessage());
    }
  }

  /** Takes {@code Class#member}, a supplier's class or a Spring Boot application's. */
  static void useOwn(String name, ClassLoader classes, Consumer<Mishap> use) {
    String[] parts = name.split("#|::", 2);
    Object found = null;
    try {
      Class<?> type = classes.loadClass(parts[0]);
      if (parts.length == 2) {
        found = member(type, parts[1]);
      } else if (Supplier.class.isAssignableFrom(type)) {
        found = type.getConstructor().newInstance();
      } else if (Arrays.toString(type.getAnnotations()).contains("SpringBoot")) {
        SpringBootMishap.use(type, use);
        return;
      }
      found = found instanceof Supplier<?> supplier ? supplier.get() : found;
      found = found instanceof Mishap.Builder builder ? builder.build() : found;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      throw Refusal.input("Cannot get " + name + ": " + Refusal.rootOf(e));
    }
    if (!(found instanceof Mishap mishap)) {
      String advice = "name Class#member, a Supplier or a Spring Boot application";
      throw Refusal.input(name + " gives no Mishap; " + advice);
    }
    use.accept(mishap);
  }

  /** Returns the value of a field, or of a method without parameters: a class's or an object's. */
  static @Nullable Object member(Object owner, String name) throws ReflectiveOperationException {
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
