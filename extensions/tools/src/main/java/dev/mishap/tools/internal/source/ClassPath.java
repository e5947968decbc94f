package dev.mishap.tools.internal.source;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.mishap.Mishap;
import dev.mishap.tools.internal.io.Folders;
import dev.mishap.tools.internal.io.ToolException;
import java.io.File;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The class path that a user names. */
public final class ClassPath {
  private ClassPath() {}

  /** Reads it as {@code java} does, so {@code lib/*} stands for the jars in a folder. */
  public static List<Path> parse(@Nullable String written) {
    List<Path> entries = new ArrayList<>();
    for (String entry : requireNonNullElse(written, "").strip().split(File.pathSeparator, -1)) {
      if (entry.endsWith("*")) {
        Path folder = Path.of(entry.substring(0, entry.length() - 1));
        entries.addAll(Folders.find(List.of(folder), name -> name.endsWith(".jar")));
      } else if (!Files.exists(Path.of(entry))) {
        throw ToolException.input("--class-path names " + entry + ", which does not exist");
      } else if (!entry.isEmpty()) {
        entries.add(Path.of(entry));
      }
    }
    return entries;
  }

  public static URL url(Path entry) {
    try {
      return entry.toUri().toURL();
    } catch (MalformedURLException e) {
      throw ToolException.file("read", entry, e);
    }
  }

  /** Returns the compiler's class path, on which Mishap is always present. */
  static String withMishap(List<Path> entries) {
    URL mishap = Mishap.class.getProtectionDomain().getCodeSource().getLocation();
    var all = Stream.concat(entries.stream(), Stream.of(Path.of(URI.create(mishap.toString()))));
    return all.map(Path::toString).collect(joining(File.pathSeparator));
  }
}
