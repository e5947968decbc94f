package dev.mishap.internal.text;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the application's files: in a folder if one is set, then on the class path or in a module.
 *
 * @param folder empty if none is set
 * @param prefix what comes before a name on the class path
 */
public record UserFiles(String folder, ClassLoader loader, String prefix) {
  /** Where the error pages are on the class path. */
  public static final String PAGES = "mishap/pages/";

  public @Nullable URL find(String name) throws IOException {
    File file = new File(folder, name);
    URL found =
        !folder.isEmpty() && file.isFile()
            ? file.toURI().toURL()
            : loader.getResource(prefix + name);
    return found != null ? found : NamedModules.find(prefix + name);
  }

  /** Returns the names in the folder, sorted. */
  public List<String> namesInFolder() {
    String[] names = folder.isEmpty() ? null : new File(folder).list();
    if (names == null) {
      return List.of();
    }
    Arrays.sort(names);
    return List.of(names);
  }
}
