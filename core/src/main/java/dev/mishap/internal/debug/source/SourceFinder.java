package dev.mishap.internal.debug.source;

import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.text.Cache;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.text.TextFiles;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Finds the lines around a frame. Safe for several threads; its caches are bounded. */
public final class SourceFinder {
  private static final Pattern FILE_NAME =
      Pattern.compile("[\\p{L}\\p{N}_$-]+\\.(java|kt|kts|groovy|scala)");
  private static final int LARGEST_FILE = 512 * 1024;

  /** A file, or an entry if the file is an archive. */
  private record Origin(Path file, String entry) {}

  private record Version(Origin origin, long modified) {}

  private final Cache<String, ClassLocation> locations = new Cache<>(4096);
  private final Cache<Path, List<Path>> roots = new Cache<>(512);
  private final Cache<List<String>, Origin> origins = new Cache<>(4096);
  private final Cache<Version, SourceFile> files = new Cache<>(128);
  private final List<Path> extraRoots;
  private final ClassLoader loader;

  public SourceFinder(List<String> extraRoots, ClassLoader loader) {
    this.extraRoots = extraRoots.stream().map(root -> Path.of(root).toAbsolutePath()).toList();
    this.loader = loader;
  }

  /** Returns up to {@code radius} lines on each side of the frame's, or null. */
  public @Nullable Snippet snippet(StackTraceElement frame, int radius, Masker masker) {
    String fileName = frame.getFileName();
    ClassLocation location = locate(frame.getClassName());
    // Only a class that really exists leads to a file, whatever a deserialized trace may claim.
    if (location == null
        || fileName == null
        || frame.getLineNumber() < 1
        || !FILE_NAME.matcher(fileName).matches()) {
      return null;
    }
    Origin origin =
        origins
            .get(
                List.of(frame.getClassName(), fileName),
                key -> search(frame.getClassName(), fileName, location))
            .orElse(null);
    if (origin == null) {
      return null;
    }
    long modified = origin.file().toFile().lastModified();
    SourceFile file =
        files.get(new Version(origin, modified), version -> read(origin)).orElse(null);
    if (file == null || frame.getLineNumber() > file.size()) {
      return null;
    }
    boolean editable = origin.entry().isEmpty();
    boolean stale = editable && modified > location.builtAt();
    return new Snippet(
        editable ? origin.file().toString() : origin.file().getFileName() + "!/" + origin.entry(),
        editable,
        stale,
        frame.getLineNumber(),
        file.around(frame.getLineNumber(), radius, masker));
  }

  private @Nullable ClassLocation locate(String className) {
    return locations
        .get(
            className,
            name ->
                Optional.ofNullable(ClassLocation.of(name, loader))
                    .or(
                        () ->
                            Optional.ofNullable(Thread.currentThread().getContextClassLoader())
                                .map(context -> ClassLocation.of(name, context))))
        .orElse(null);
  }

  private Optional<Origin> search(String className, String fileName, ClassLocation location) {
    String path =
        className.substring(0, className.lastIndexOf('.') + 1).replace('.', '/') + fileName;
    List<Path> candidates = new ArrayList<>(extraRoots);
    Path place = location.path();
    if (place == null) {
      candidates.add(Path.of(System.getProperty("java.home"), "lib", "src.zip"));
      path = location.module() + "/" + path;
    } else {
      if (place.toString().endsWith(".class")) {
        place = place.resolve("../".repeat(Text.split(className, '.').size())).normalize();
      }
      candidates.addAll(roots.get(place, key -> Optional.of(SourceRoots.of(key))).orElseThrow());
      candidates.addAll(
          roots
              .get(Path.of(""), key -> Optional.of(SourceRoots.ofWorkingDirectory()))
              .orElseThrow());
    }
    for (Path root : candidates) {
      try {
        Optional<Origin> found =
            Files.isDirectory(root)
                ? inFolder(root, path, fileName)
                : inArchive(root, path, fileName);
        if (found.isPresent()) {
          return found;
        }
      } catch (IOException | UncheckedIOException | InvalidPathException unreadable) {
        // The next root may have it.
      }
    }
    return Optional.empty();
  }

  private static Optional<Origin> inFolder(Path root, String path, String fileName)
      throws IOException {
    if (Files.isRegularFile(root.resolve(path))) {
      return Optional.of(new Origin(root.resolve(path), ""));
    }
    if (fileName.endsWith(".java")) {
      return Optional.empty();
    }
    try (Stream<Path> all = Files.walk(root, 12)) {
      return declaring(
          path,
          all.limit(50_000)
              .filter(file -> file.endsWith(fileName))
              .map(file -> new Origin(file, "")));
    }
  }

  private static Optional<Origin> inArchive(Path archive, String path, String fileName)
      throws IOException {
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      if (zip.getEntry(path) != null) {
        return Optional.of(new Origin(archive, path));
      }
      if (fileName.endsWith(".java")) {
        return Optional.empty();
      }
      return declaring(
          path,
          zip.stream()
              .filter(entry -> ("/" + entry.getName()).endsWith("/" + fileName))
              .map(entry -> new Origin(archive, entry.getName())));
    }
  }

  /** Kotlin and Scala let a file's folder differ from its package. */
  private static Optional<Origin> declaring(String path, Stream<Origin> candidates) {
    String name = path.substring(0, Math.max(0, path.lastIndexOf('/'))).replace('/', '.');
    return candidates
        .filter(origin -> read(origin).filter(file -> file.declares(name)).isPresent())
        .findFirst();
  }

  private static Optional<SourceFile> read(Origin origin) {
    try (ZipFile zip = origin.entry().isEmpty() ? null : new ZipFile(origin.file().toFile());
        InputStream in =
            zip == null
                ? new FileInputStream(origin.file().toFile())
                : zip.getInputStream(zip.getEntry(origin.entry()))) {
      return Optional.of(new SourceFile(TextFiles.read(in, LARGEST_FILE)));
    } catch (IOException | RuntimeException unreadable) {
      return Optional.empty();
    }
  }
}
