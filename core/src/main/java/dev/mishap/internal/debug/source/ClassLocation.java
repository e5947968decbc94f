package dev.mishap.internal.debug.source;

import dev.mishap.internal.text.Text;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a class was loaded from.
 *
 * @param path the class's file or jar; null for a class of the JDK
 * @param module the JDK's module, or else empty
 * @param dependency whether it is in a repository or a lib folder
 */
public record ClassLocation(@Nullable Path path, String module, boolean dependency) {
  private static final Pattern DEPENDENCY =
      Pattern.compile("/\\.m2/|/files-2\\.1/|/repository/|-INF/lib/");

  /** Finds a class without loading it. A frame can hold any text, so the name is checked. */
  public static @Nullable ClassLocation of(String className, ClassLoader loader) {
    if (className.isEmpty()
        || className.startsWith(".")
        || className.contains("..")
        || !className.chars().allMatch(c -> c == '.' || Character.isJavaIdentifierPart(c))) {
      return null;
    }
    try {
      URL url = loader.getResource(className.replace('.', '/') + ".class");
      if (url == null) {
        return null;
      }
      if (url.getProtocol().equals("jrt")) {
        return new ClassLocation(null, Text.split(url.getPath(), '/').get(0), true);
      }
      String outermost =
          url.toString()
              .replaceFirst("^(jar:|war:)*(nested:|file:)", "file:")
              .replaceFirst("(/?!|\\*/).*", "");
      return new ClassLocation(
          Path.of(URI.create(outermost)),
          "",
          DEPENDENCY.matcher(url.toString()).find() && !outermost.endsWith(".class"));
    } catch (RuntimeException notAFile) {
      return null;
    }
  }

  @Override
  public String toString() {
    return path == null ? "the JDK's module " + module : path.toString();
  }
}
