package dev.mishap.internal.snapshot;

import java.util.List;

/** The packages of common libraries, for classes whose origin does not say whose they are. */
final class KnownLibraries {
  private static final List<String> PREFIXES =
      List.of(
          "javax.",
          "jakarta.",
          "kotlin.",
          "kotlinx.",
          "scala.",
          "groovy.",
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

  private KnownLibraries() {}

  static boolean include(String className) {
    for (String prefix : PREFIXES) {
      if (className.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
