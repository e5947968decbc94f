package dev.mishap.tools;

import dev.mishap.exception.ApplicationException;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The types known without source: the JDK's, and Mishap's exceptions. */
final class CompiledTypes {
  private static final String MISHAP = ApplicationException.class.getPackageName();

  private final Map<String, Optional<Class<?>>> loaded = new HashMap<>();
  private final Set<String> packages = new TreeSet<>(Set.of(MISHAP));

  CompiledTypes() {
    for (Module module : ModuleLayer.boot().modules()) {
      module.getDescriptor().exports().stream()
          .filter(export -> !export.isQualified())
          .forEach(export -> packages.add(export.source()));
    }
  }

  boolean hasPackage(String name) {
    return packages.contains(name);
  }

  @Nullable Class<?> load(String canonicalName) {
    return loaded.computeIfAbsent(canonicalName, this::find).orElse(null);
  }

  /** Returns the throwables of this simple name, or just java.lang's if it has one. */
  List<String> throwablesNamed(String simpleName) {
    List<String> found =
        packages.stream()
            .map(p -> p + "." + simpleName)
            .filter(
                name -> {
                  Class<?> type = load(name);
                  return type != null && Throwable.class.isAssignableFrom(type);
                })
            .toList();
    return found.contains("java.lang." + simpleName) ? List.of("java.lang." + simpleName) : found;
  }

  private Optional<Class<?>> find(String name) {
    for (int dot = name.lastIndexOf('.'); dot > 0; dot = name.lastIndexOf('.', dot - 1)) {
      if (packages.contains(name.substring(0, dot))) {
        try {
          String binary = name.substring(0, dot + 1) + name.substring(dot + 1).replace('.', '$');
          Class<?> type = Class.forName(binary, false, CompiledTypes.class.getClassLoader());
          boolean visible = (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
          return visible ? Optional.of(type) : Optional.empty();
        } catch (ClassNotFoundException | LinkageError e) {
          return Optional.empty();
        }
      }
    }
    return Optional.empty();
  }
}
