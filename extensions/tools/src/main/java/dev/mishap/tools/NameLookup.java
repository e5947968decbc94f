package dev.mishap.tools;

import static java.util.Objects.requireNonNullElse;

import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.ImportDeclaration;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithStatements;
import com.github.javaparser.ast.nodeTypes.NodeWithTypeParameters;
import com.github.javaparser.ast.stmt.Statement;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the type that a name means at a place, by the scopes of JLS 6.4. Unlike a symbol solver, it
 * needs none of the application's dependencies.
 */
final class NameLookup {
  private final Types types;
  // Resolving a supertype can ask for that same type's members.
  private final Set<String> searching = new HashSet<>();

  NameLookup(Types types) {
    this.types = types;
  }

  String resolve(String written, Node at) {
    List<String> parts = List.of(written.split("\\.", -1));
    String type = simple(parts.get(0), at);
    if (type == null) {
      return written;
    }
    for (String part : parts.subList(1, parts.size())) {
      type = requireNonNullElse(member(type, part), type + "." + part);
    }
    return type;
  }

  private @Nullable String simple(String name, Node at) {
    Node inner = at;
    for (Node scope = at;
        scope != null;
        inner = scope, scope = scope.getParentNode().orElse(null)) {
      String found =
          scope instanceof CompilationUnit unit ? inFile(name, unit) : inScope(name, scope, inner);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private @Nullable String inScope(String name, Node scope, Node inner) {
    if (scope instanceof NodeWithTypeParameters<?> generic
        && generic.getTypeParameters().stream().anyMatch(p -> p.getNameAsString().equals(name))) {
      return name;
    }
    if (scope instanceof NodeWithStatements<?> block) {
      for (Statement statement : block.getStatements()) {
        String local = declaredIn(statement, name);
        if (local != null
            && !statement.getBegin().orElseThrow().isAfter(inner.getBegin().orElseThrow())) {
          return local;
        }
      }
    }
    if (!(inner instanceof BodyDeclaration<?>) || inner == scope) {
      return null;
    }
    String own = declaredIn(scope, name);
    if (own != null) {
      return own;
    }
    if (scope instanceof ObjectCreationExpr anonymous) {
      return member(types.resolve(anonymous.getType()), name);
    }
    return scope instanceof TypeDeclaration<?> type ? member(Types.nameOf(type), name) : null;
  }

  private @Nullable String inFile(String name, CompilationUnit unit) {
    for (ImportDeclaration single : unit.getImports()) {
      if (!single.isAsterisk() && single.getName().getIdentifier().equals(name)) {
        return single.getNameAsString();
      }
    }
    if (types.exists(Types.inPackageOf(unit, name))) {
      return Types.inPackageOf(unit, name);
    }
    return Stream.concat(
            unit.getImports().stream()
                .filter(ImportDeclaration::isAsterisk)
                .map(ImportDeclaration::getNameAsString),
            Stream.of("java.lang"))
        .map(container -> member(container, name))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private @Nullable String member(String container, String name) {
    String key = container + "." + name;
    if (types.exists(key)) {
      return key;
    }
    if (!searching.add(key)) {
      return null;
    }
    try {
      return types.ancestry(container).stream()
          .map(type -> type + "." + name)
          .filter(this::inherited)
          .findFirst()
          .orElse(null);
    } finally {
      searching.remove(key);
    }
  }

  private boolean inherited(String member) {
    TypeDeclaration<?> type = types.declaration(member);
    return type == null ? types.exists(member) : !type.isPrivate();
  }

  private static @Nullable String declaredIn(Node parent, String name) {
    for (Node child : parent.getChildNodes()) {
      if (child instanceof TypeDeclaration<?> type && type.getNameAsString().equals(name)) {
        return Types.nameOf(type);
      }
    }
    return null;
  }
}
