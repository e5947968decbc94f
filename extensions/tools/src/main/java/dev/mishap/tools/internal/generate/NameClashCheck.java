package dev.mishap.tools.internal.generate;

import com.sun.source.tree.Tree.Kind;
import dev.mishap.tools.internal.io.ToolException;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.ComponentOptions;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.SourceVersion;

/** Refuses a name for a new type that would change what existing code means. */
record NameClashCheck(ComponentOptions component, Compilation sources) {

  void check(String name) {
    if (!SourceVersion.isIdentifier(name) || SourceVersion.isKeyword(name)) {
      throw ToolException.input("'" + name + "' is not a class name");
    }
    // The name is refused even if these sources do not use it, as tests and later code share the
    // package.
    List<String> taken = compiledThrowables(name, sources);
    if (!taken.isEmpty() || sources.elements().getTypeElement("java.lang." + name) != null) {
      throw hides(name, taken.isEmpty() ? "java.lang." + name : taken.get(0));
    }
    SyntaxNode existing = sources.declaration(component.qualify(name));
    if (existing != null && !Files.exists(component.file(name))) {
      throw ToolException.input(name + " is already declared at " + existing.place());
    }
    for (SyntaxNode unit : sources.units()) {
      boolean inside = unit.packageName().equals(component.name());
      boolean wouldSee = inside || unit.imports().contains(component.qualify("*"));
      if (existing == null && wouldSee && unit.imported(name).equals(name)) {
        unit.find(Kind.IDENTIFIER).stream().filter(n -> n.name().equals(name)).forEach(this::check);
      }
    }
  }

  private void check(SyntaxNode use) {
    boolean missing = !TypeHierarchy.isResolved(use.element());
    for (String wildcard : use.imports().stream().filter(name -> name.endsWith(".*")).toList()) {
      String from = wildcard.replace(".*", "");
      boolean known =
          from.equals(component.name()) || sources.elements().getTypeElement(from) != null;
      boolean unknown = !known && sources.elements().getPackageElement(from) == null;
      if (missing ? unknown : String.valueOf(use.element()).equals(from + "." + use.name())) {
        throw hides(use.name(), "what " + use.place() + " takes from " + wildcard);
      }
    }
  }

  /** Returns the JDK's and Mishap's throwables of a simple name, or java.lang's if it has one. */
  static List<String> compiledThrowables(String simpleName, Compilation sources) {
    Set<String> names = new TreeSet<>(Set.of("dev.mishap.exception." + simpleName));
    for (Module module : ModuleLayer.boot().modules()) {
      // The module is asked first, as the compiler would list every class of every package.
      module.getPackages().stream()
          .filter(module::isExported)
          .map(name -> name + "." + simpleName)
          .filter(name -> Class.forName(module, name) != null)
          .forEach(names::add);
    }
    names.removeIf(
        name -> !TypeHierarchy.isA(sources.elements().getTypeElement(name), Throwable.class));
    String implicit = "java.lang." + simpleName;
    return names.contains(implicit) ? List.of(implicit) : List.copyOf(names);
  }

  private static ToolException hides(String name, String what) {
    String form = "A class named %s could hide %s, and change what a catch catches; choose another";
    return ToolException.input(form.formatted(name, what));
  }
}
