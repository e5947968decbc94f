package dev.mishap.internal.debug.source;

import dev.mishap.internal.snapshot.ClassOrigin;
import dev.mishap.internal.text.Text;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/**
 * Where a class was loaded from.
 *
 * @param path the class's file or jar; null for a class of the JDK
 * @param module the JDK's module, or else empty
 */
public record ClassLocation(@Nullable Path path, String module) {
  /** Finds a class without loading it. A frame can hold any text, so the name is checked. */
  public static @Nullable ClassLocation of(String className, ClassLoader loader) {
    if (!ClassOrigin.isClassName(className)) {
      return null;
    }
    try {
      URL url = loader.getResource(className.replace('.', '/') + ".class");
      if (url == null) {
        return null;
      }
      if (url.getProtocol().equals("jrt")) {
        return new ClassLocation(null, Text.split(url.getPath(), '/').get(0));
      }
      String outermost =
          url.toString()
              .replaceFirst("^(jar:|war:)*(nested:|file:)", "file:")
              .replaceFirst("(/?!|\\*/).*", "");
      return new ClassLocation(Path.of(URI.create(outermost)), "");
    } catch (RuntimeException notAFile) {
      return null;
    }
  }

  /** Returns when the class was written, in milliseconds, or else the end of time. */
  long builtAt() {
    if (path == null) {
      return Long.MAX_VALUE;
    }
    long modified = path.toFile().lastModified();
    if (path.toString().endsWith(".class")) {
      return modified;
    }
    // A reproducible build gives its jar a fixed date, but cannot hide when it wrote the file.
    try {
      boolean unix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
      FileTime written = (FileTime) Files.getAttribute(path, unix ? "unix:ctime" : "creationTime");
      return Math.max(modified, written.toMillis());
    } catch (IOException e) {
      return modified;
    }
  }

  @Override
  public String toString() {
    return path == null ? "the JDK's module " + module : path.toString();
  }
}
