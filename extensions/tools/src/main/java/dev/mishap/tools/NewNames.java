package dev.mishap.tools;

import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.ImportDeclaration;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.AnnotationExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import javax.lang.model.SourceVersion;

/** Refuses a name for a new type that would change what existing code means. */
record NewNames(Component component, SourceTree tree, Types types) {
  private static final Set<String> RESTRICTED =
      Set.of("var", "yield", "record", "sealed", "permits");

  void check(String name) {
    if (!SourceVersion.isIdentifier(name)
        || SourceVersion.isKeyword(name)
        || RESTRICTED.contains(name)) {
      throw Refusal.input("'" + name + "' is not a class name");
    }
    // Refused even if unused here: tests and code not yet written share the package.
    List<String> taken =
        types.exists("java.lang." + name)
            ? List.of("java.lang." + name)
            : types.compiled.throwablesNamed(name);
    if (!taken.isEmpty()) {
      throw hides(name, taken.get(0));
    }
    TypeDeclaration<?> existing = types.declaration(component.qualify(name));
    if (existing != null && !Files.exists(component.file(name))) {
      throw Refusal.input(name + " is already declared at " + Source.place(existing));
    }
    if (!types.exists(component.qualify(name))) {
      tree.sources().stream()
          .map(Source::unit)
          .filter(this::wouldSee)
          .forEach(unit -> check(name, unit));
    }
  }

  private void check(String name, CompilationUnit unit) {
    for (Node use : unit.findAll(Node.class, node -> mentions(node, name))) {
      String meaning = types.resolve(name, use);
      for (ImportDeclaration wildcard : unit.getImports()) {
        String from = wildcard.getNameAsString();
        if (wildcard.isAsterisk()
            && !importsByName(unit, name)
            && (meaning.equals(from + "." + name) || (meaning.equals(name) && !isKnown(from)))) {
          throw hides(name, "what " + Source.place(use) + " takes from " + from + ".*");
        }
      }
    }
  }

  private static boolean mentions(Node node, String name) {
    return (node instanceof ClassOrInterfaceType type && type.getNameWithScope().equals(name))
        || (node instanceof NameExpr expression && expression.getNameAsString().equals(name))
        || (node instanceof AnnotationExpr annotation && annotation.getNameAsString().equals(name));
  }

  private static boolean importsByName(CompilationUnit unit, String name) {
    return unit.getImports().stream()
        .anyMatch(i -> !i.isAsterisk() && i.getName().getIdentifier().equals(name));
  }

  private boolean wouldSee(CompilationUnit unit) {
    return Source.packageOf(unit).equals(component.name)
        || unit.getImports().stream()
            .anyMatch(i -> i.isAsterisk() && i.getNameAsString().equals(component.name));
  }

  private boolean isKnown(String container) {
    return container.equals(component.name)
        || types.exists(container)
        || types.compiled.hasPackage(container)
        || tree.sources().stream()
            .anyMatch(source -> Source.packageOf(source.unit()).equals(container));
  }

  private static Refusal hides(String name, String what) {
    return Refusal.input(
        "A class named "
            + name
            + " could hide "
            + what
            + ", and change what a catch catches; choose another name");
  }
}
