package dev.mishap.internal.snapshot;

import java.util.List;
import java.util.function.Predicate;

/** Tells the application's class names from those of libraries. */
public final class ApplicationCode implements Predicate<String> {
  private static final List<String> LIBRARIES =
      List.of(
          "java.",
          "javax.",
          "jdk.",
          "sun.",
          "com.sun.",
          "jakarta.",
          "kotlin.",
          "kotlinx.",
          "scala.",
          "groovy.",
          "dev.mishap.",
          "picocli.",
          "org.apache.",
          "org.eclipse.",
          "org.springframework.",
          "org.glassfish.",
          "org.hibernate.",
          "org.jboss.",
          "org.junit.",
          "org.slf4j.",
          "org.gradle.",
          "org.codehaus.",
          "org.postgresql.",
          "org.h2.",
          "org.jooq.",
          "ch.qos.",
          "com.fasterxml.",
          "tools.jackson.",
          "com.google.",
          "com.zaxxer.",
          "com.mysql.",
          "com.rabbitmq.",
          "com.intellij.",
          "io.netty.",
          "io.undertow.",
          "io.micrometer.",
          "io.opentelemetry.",
          "io.grpc.",
          "io.vertx.",
          "reactor.",
          "okhttp3.",
          "oracle.",
          "software.amazon.");

  private final List<String> packages;
  private final Predicate<String> dependency;

  /**
   * Creates the test.
   *
   * @param packages the application's packages; if empty, all but the well-known libraries
   * @param dependency finds further libraries when no packages are given
   */
  public ApplicationCode(List<String> packages, Predicate<String> dependency) {
    this.packages = packages;
    this.dependency = dependency;
  }

  @Override
  public boolean test(String className) {
    if (!packages.isEmpty()) {
      return within(packages, className);
    }
    for (String library : LIBRARIES) {
      if (className.startsWith(library)) {
        return false;
      }
    }
    return !dependency.test(className);
  }

  /** Whether a class is in one of these packages or below it. */
  private static boolean within(List<String> packages, String className) {
    for (String name : packages) {
      if (className.startsWith(name)
          && (name.endsWith(".")
              || className.length() == name.length()
              || ".$".indexOf(className.charAt(name.length())) >= 0)) {
        return true;
      }
    }
    return false;
  }
}
