package dev.mishap.internal.text;

import java.io.IOException;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.module.ResolvedModule;
import java.net.URI;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the files of named modules. A class loader hides a file such as mishap/pages/404.html
 * there, because its folder counts as a package that the module has not opened.
 */
public final class NamedModules {
  private NamedModules() {}

  /** Returns the modules that the JVM started with, and those in Mishap's own layer. */
  public static List<ModuleReference> all() {
    List<ResolvedModule> modules = new ArrayList<>(ModuleLayer.boot().configuration().modules());
    ModuleLayer own = NamedModules.class.getModule().getLayer();
    if (own != null && own != ModuleLayer.boot()) {
      modules.addAll(own.configuration().modules());
    }
    List<ModuleReference> references = new ArrayList<>();
    for (ResolvedModule module : modules) {
      references.add(module.reference());
    }
    return references;
  }

  static @Nullable URL find(String name) throws IOException {
    String packageName = name.substring(0, Math.max(0, name.lastIndexOf('/'))).replace('/', '.');
    for (ModuleReference module : packageName.isEmpty() ? List.<ModuleReference>of() : all()) {
      if (module.descriptor().packages().contains(packageName)) {
        try (ModuleReader reader = module.open()) {
          Optional<URI> found = reader.find(name);
          if (found.isPresent()) {
            return found.get().toURL();
          }
        }
      }
    }
    return null;
  }
}
