package dev.mishap.tools.internal.generate;

import static java.util.Objects.requireNonNull;

import dev.mishap.tools.internal.io.ToolException;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.ComponentOptions;
import dev.mishap.tools.internal.source.ConstructorSignature;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;

/** Turns the names given to {@code generate} into exceptions. */
record ExceptionPlanner(ComponentOptions component, Compilation sources) {

  List<PlannedException> plan(String prefix, List<String> requests) {
    Map<String, String> parents = new LinkedHashMap<>();
    for (String request : requests) {
      List<String> parts = List.of(request.split(":", -1));
      if (parts.size() > 2 || !SourceVersion.isName(parts.get(0))) {
        throw ToolException.input(
            "'" + request + "' is neither an exception's name nor Parent:Child");
      }
      String name = parts.size() == 2 ? parts.get(1) : prefix + TypeHierarchy.simple(request);
      if (parents.put(name, parts.get(0)) != null) {
        throw ToolException.input(name + " is asked for twice");
      }
    }
    return parents.keySet().stream().map(name -> plan(name, parents, new HashSet<>())).toList();
  }

  private PlannedException plan(String name, Map<String, String> parents, Set<String> children) {
    String written = requireNonNull(parents.get(name));
    children.add(name);
    String own = written.replace(component.qualify(""), "");
    if (children.contains(own)) {
      throw ToolException.input(name + " would be its own ancestor");
    } else if (parents.containsKey(own)) {
      var inherited = plan(own, parents, children).constructors();
      return new PlannedException(name, component.qualify(own), inherited);
    }
    TypeElement parent = find(written);
    List<ConstructorSignature> constructors =
        ConstructorSignature.of(parent, component.name(), sources);
    if (!TypeHierarchy.isA(parent, Throwable.class)) {
      throw ToolException.input(
          "Cannot extend "
              + parent
              + ": it is not a known exception. If it extends a dependency's, give --class-path");
    } else if (constructors.isEmpty()) {
      throw ToolException.input(
          "Cannot extend " + parent + ": it has no constructor for a subclass");
    }
    return new PlannedException(name, parent.toString(), constructors);
  }

  private TypeElement find(String written) {
    List<String> found = NameClashCheck.compiledThrowables(written, sources);
    for (String name : List.of(written, component.qualify(written))) {
      found = sources.elements().getTypeElement(name) != null ? List.of(name) : found;
    }
    if (found.size() > 1) {
      throw ToolException.input(written + " is ambiguous; write " + String.join(" or ", found));
    } else if (found.isEmpty()) {
      String form =
          "%s is not an exception of the JDK, of Mishap or of %s; give --class-path for a dependency's, or for a new name write RuntimeException:%s";
      throw ToolException.input(
          form.formatted(written, component.name(), TypeHierarchy.simple(written)));
    }
    return sources.elements().getTypeElement(found.get(0));
  }
}
