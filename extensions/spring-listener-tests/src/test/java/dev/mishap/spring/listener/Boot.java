package dev.mishap.spring.listener;

import dev.mishap.testing.Fixtures;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The Spring Boot versions that one jar supports. */
enum Boot {
  OLDEST,
  NEWEST;

  /** Returns the class path of an application on it, with the starter. */
  List<String> classPath() throws IOException {
    List<String> entries = split(System.getProperty("java.class.path"));
    entries.removeIf(entry -> entry.contains("test-support"));
    if (this == OLDEST) {
      entries.removeIf(entry -> !Path.of(entry).startsWith(Fixtures.root()));
      Path list =
          Fixtures.root().resolve("extensions/spring-listener-tests/boot-3/target/class-path");
      entries.addAll(split(Files.readString(list).strip()));
    }
    return entries;
  }

  private static List<String> split(String classPath) {
    return new ArrayList<>(List.of(classPath.split(File.pathSeparator)));
  }
}
