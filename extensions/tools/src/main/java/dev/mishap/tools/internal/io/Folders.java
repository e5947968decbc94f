package dev.mishap.tools.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds files below the folders that the user named. */
public final class Folders {
  private Folders() {}

  /** Returns each file once, however many roots or links lead to it, in a stable order. */
  public static List<Path> find(List<Path> roots, Predicate<String> name) {
    Map<Path, Path> byRealPath = new LinkedHashMap<>();
    for (Path root : roots) {
      if (!Files.isDirectory(root)) {
        throw ToolException.input(root + " is not a folder");
      }
      try (Stream<Path> all = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
        for (Path file : all.sorted().toList()) {
          if (Files.isRegularFile(file) && name.test(file.getFileName().toString())) {
            byRealPath.putIfAbsent(file.toRealPath(), file);
          }
        }
      } catch (IOException e) {
        throw ToolException.file("read", root, e);
      } catch (UncheckedIOException e) {
        throw ToolException.file("read", root, requireNonNull(e.getCause()));
      }
    }
    return List.copyOf(byRealPath.values());
  }
}
