package dev.mishap.internal.debug.source;

import dev.mishap.internal.snapshot.ClassOrigin;
import dev.mishap.internal.text.Text;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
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

  @Override
  public String toString() {
    return path == null ? "the JDK's module " + module : path.toString();
  }
}
