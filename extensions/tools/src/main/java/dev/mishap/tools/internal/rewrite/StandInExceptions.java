package dev.mishap.tools.internal.rewrite;

import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.ComponentOptions;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import javax.lang.model.element.TypeElement;

/**
 * Finds each component's stand-ins: the subclasses that {@code generate} wrote for it to throw in
 * place of their parents. They are recognized by their names and their marker interface.
 */
final class StandInExceptions {
  private final Map<String, Map<TypeElement, TypeElement>> byPackage = new HashMap<>();

  StandInExceptions(Compilation sources) {
    for (TypeElement own : sources.declaredTypes()) {
      TypeElement parent = TypeHierarchy.elementOf(own.getSuperclass());
      if (parent != null
          && !own.getNestingKind().isNested()
          && sources.declaration(parent) == null
          && standsFor(own, parent)) {
        String name = sources.elements().getPackageOf(own).toString();
        byPackage.computeIfAbsent(name, p -> new HashMap<>()).putIfAbsent(parent, own);
      }
    }
  }

  /** Returns a package's own exceptions, by the type that each stands in for. */
  Map<TypeElement, TypeElement> of(String packageName) {
    return byPackage.getOrDefault(packageName, Collections.emptyMap());
  }

  /** Returns the nearest package, this one or one above it, that has exceptions of its own. */
  String componentOf(String packageName) {
    String name = packageName;
    while (!name.isEmpty() && !byPackage.containsKey(name)) {
      name = name.substring(0, Math.max(0, name.lastIndexOf('.')));
    }
    return name;
  }

  private static boolean standsFor(TypeElement own, TypeElement parent) {
    String suffix = Pattern.quote(parent.getSimpleName().toString()) + "$";
    String marker = own.toString().replaceFirst(suffix, ComponentOptions.MARKER_SUFFIX);
    return TypeHierarchy.ancestry(own).skip(1).anyMatch(type -> type.toString().equals(marker));
  }
}
