package dev.mishap.tools;

import static java.util.Objects.requireNonNull;

import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the exceptions that stand in for the JDK's, by the names that {@code generate} gives. */
final class OwnExceptions {
  private final Types types;
  private final Map<String, Map<String, ClassOrInterfaceDeclaration>> byPackage = new HashMap<>();

  OwnExceptions(Types types) {
    this.types = types;
    for (TypeDeclaration<?> type : types.declarations()) {
      if (type instanceof ClassOrInterfaceDeclaration own && own.isTopLevelType()) {
        String parent = types.superclass(Types.nameOf(own));
        if (types.compiled.load(parent) != null && standsFor(own, Types.simple(parent))) {
          byPackage
              .computeIfAbsent(Source.packageOf(own), p -> new HashMap<>())
              .putIfAbsent(parent, own);
        }
      }
    }
  }

  /** Returns a package's own exceptions, by the name of the type that each stands in for. */
  Map<String, ClassOrInterfaceDeclaration> of(String packageName) {
    return byPackage.getOrDefault(packageName, Map.of());
  }

  /** Returns the nearest package, this one or one above it, that has exceptions of its own. */
  String componentOf(String packageName) {
    String name = packageName;
    while (!name.isEmpty() && !byPackage.containsKey(name)) {
      name = name.substring(0, Math.max(0, name.lastIndexOf('.')));
    }
    return name;
  }

  /**
   * Whether every {@code new} of the parent compiles for this class, which may have been edited.
   */
  boolean canReplace(ClassOrInterfaceDeclaration own, String parent) {
    return own.isPublic()
        && !own.isAbstract()
        && publicOnes(Signature.of(own, "", types))
            .containsAll(publicOnes(Signature.of(requireNonNull(types.compiled.load(parent)))));
  }

  private boolean standsFor(ClassOrInterfaceDeclaration own, String parent) {
    String name = own.getNameAsString();
    if (!name.endsWith(parent) || name.equals(parent)) {
      return false;
    }
    String marker = name.substring(0, name.length() - parent.length()) + Component.MARKER_SUFFIX;
    return types.ancestry(Types.nameOf(own)).contains(Types.inPackageOf(own, marker));
  }

  private static List<String> publicOnes(List<Signature> constructors) {
    return constructors.stream()
        .filter(Signature::isPublic)
        .map(c -> c.types() + " throws " + c.thrown())
        .toList();
  }
}
