package dev.mishap.internal.snapshot;

import java.net.URL;
import org.jspecify.annotations.Nullable;

/**
 * The folder or the jar that holds a class.
 *
 * @param address its URL, which only serves to compare and to tell its kind
 */
public record ClassOrigin(String address) {
  /** Finds a class without loading it. A frame can hold any text, so the name is checked. */
  static @Nullable ClassOrigin of(String className, @Nullable ClassLoader loader) {
    if (loader == null || !isClassName(className)) {
      return null;
    }
    try {
      URL url = loader.getResource(className.replace('.', '/') + ".class");
      if (url == null) {
        return null;
      }
      String address = url.toString();
      int end = address.lastIndexOf('/');
      for (int dot = className.indexOf('.'); dot >= 0; dot = className.indexOf('.', dot + 1)) {
        end = address.lastIndexOf('/', end - 1);
      }
      int versions = address.lastIndexOf("/META-INF/versions/", end);
      return new ClassOrigin(address.substring(0, Math.max(0, versions >= 0 ? versions : end)));
    } catch (RuntimeException | LinkageError e) {
      return null;
    }
  }

  /** Whether it is a compiler's output, or the classes of a WAR or of a Spring Boot jar. */
  boolean isFolder() {
    return address.contains("-INF/classes")
        || (address.startsWith("file:") && !address.endsWith(".jar"));
  }

  /** Whether a build tool downloaded it. */
  boolean inRepository() {
    return address.contains("/.m2/")
        || address.contains("/repository/")
        || address.contains("/files-2.1/")
        || address.contains("/.ivy2/")
        || address.contains("/coursier/")
        || hasMavensLayout();
  }

  /** A local repository may be anywhere, but its jars are in name/version/name-version.jar. */
  private boolean hasMavensLayout() {
    String[] parts = address.split("/", -1);
    int last = parts.length - 1;
    return last >= 2 && parts[last].startsWith(parts[last - 2] + "-" + parts[last - 1]);
  }

  /** A record's own equals takes milliseconds to link, which a failing command would pay. */
  boolean is(@Nullable ClassOrigin other) {
    return other != null && address.equals(other.address);
  }

  /** Whether a name is safe to make a path of. */
  public static boolean isClassName(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c == '.' ? i == 0 || name.charAt(i - 1) == '.' : !Character.isJavaIdentifierPart(c)) {
        return false;
      }
    }
    return !name.isEmpty();
  }
}
