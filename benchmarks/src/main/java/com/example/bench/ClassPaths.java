package com.example.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Class paths for other JVMs. A pattern says how the names of some jars start. */
final class ClassPaths {
  static final String OWN = System.getProperty("java.class.path");

  private ClassPaths() {}

  /** Returns those of this JVM's jars that match. */
  static String only(String pattern) {
    return select(OWN, named(pattern));
  }

  /** Returns this JVM's jars without Mishap's, plus the provided or own jars that match. */
  static String plus(String pattern) throws IOException {
    String provided = Files.readString(Path.of("target", "provided-classpath"));
    return select(
        OWN + File.pathSeparator + provided,
        named(pattern).or(named("mishap-").negate().and(OWN::contains)));
  }

  /** Returns this JVM's jars without Mishap's. */
  static String withoutMishap() {
    return select(OWN, named("mishap-").negate());
  }

  private static Predicate<String> named(String pattern) {
    return jar -> new File(jar).getName().matches("(" + pattern + ").*");
  }

  private static String select(String classPath, Predicate<String> wanted) {
    return Stream.of(classPath.split(File.pathSeparator, -1))
        .filter(wanted)
        .collect(Collectors.joining(File.pathSeparator));
  }
}
