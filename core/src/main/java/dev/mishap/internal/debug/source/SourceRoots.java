package dev.mishap.internal.debug.source;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Works out which folders and archives may hold the source of a class. */
final class SourceRoots {
  private static final Set<String> BUILD_FOLDERS = Set.of("target", "build", "out", "bin");
  private static final List<String> LANGUAGES = List.of("java", "kotlin", "groovy", "scala");

  private SourceRoots() {}

  /** The place is a jar, or the folder at the top of a tree of class files. */
  static List<Path> of(Path place) {
    List<Path> roots = new ArrayList<>();
    String name = String.valueOf(place.getFileName());
    if (name.endsWith(".jar")) {
      String sources = name.substring(0, name.length() - ".jar".length()) + "-sources.jar";
      roots.add(place.resolveSibling(sources));
      // Gradle keeps each file of a version in a folder named by its hash.
      if (place.toString().contains("files-2.1")) {
        children(place.resolve("../..").normalize())
            .forEach(hash -> roots.add(hash.resolve(sources)));
      }
    }
    Path folder = place;
    for (int i = 0; i < 5 && folder != null; i++, folder = folder.getParent()) {
      Path module = folder.getParent();
      if (module != null && BUILD_FOLDERS.contains(String.valueOf(folder.getFileName()))) {
        roots.addAll(0, ofModule(module));
        // IntelliJ's own compiler writes to out/production/MODULE.
        roots.addAll(ofModule(module.resolve(name)));
        break;
      }
    }
    // Plain javac leaves each class beside its source.
    if (Files.isDirectory(place)) {
      roots.add(place);
    }
    return roots.stream().filter(Files::exists).toList();
  }

  /** For a module of this build that was loaded from the local repository. */
  static List<Path> ofWorkingDirectory() {
    Path top = Path.of("").toAbsolutePath();
    Path parent = top.getParent();
    if (parent != null
        && Stream.of("pom.xml", "settings.gradle", "settings.gradle.kts")
            .anyMatch(build -> Files.exists(parent.resolve(build)))) {
      top = parent;
    }
    List<Path> roots = new ArrayList<>(ofModule(top));
    children(top).forEach(module -> roots.addAll(ofModule(module)));
    return roots.stream().filter(Files::exists).toList();
  }

  private static List<Path> ofModule(Path module) {
    List<Path> roots = new ArrayList<>();
    for (Path set : children(module.resolve("src"))) {
      LANGUAGES.forEach(language -> roots.add(set.resolve(language)));
    }
    roots.add(module.resolve("src"));
    roots.addAll(children(module.resolve("target/generated-sources")));
    return roots;
  }

  private static List<Path> children(Path folder) {
    try (Stream<Path> children = Files.list(folder)) {
      return children.limit(500).filter(Files::isDirectory).sorted().toList();
    } catch (IOException | UncheckedIOException absent) {
      return List.of();
    }
  }
}
