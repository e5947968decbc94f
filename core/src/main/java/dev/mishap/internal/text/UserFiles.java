package dev.mishap.internal.text;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import org.jspecify.annotations.Nullable;

/**
 * Finds the application's files: in a folder if one is set, then on the class path.
 *
 * @param folder empty if none is set
 * @param prefix what comes before a name on the class path
 */
public record UserFiles(String folder, ClassLoader loader, String prefix) {
  public @Nullable URL find(String name) throws IOException {
    File file = new File(folder, name);
    return !folder.isEmpty() && file.isFile()
        ? file.toURI().toURL()
        : loader.getResource(prefix + name);
  }
}
