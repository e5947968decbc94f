package dev.mishap.tools;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.SourceVersion;

/** Turns the names given to {@code generate} into exceptions that will compile. */
final class Blueprints {
  private final Component component;
  private final Types types;
  private final Map<String, String> parents = new LinkedHashMap<>();

  Blueprints(Component component, Types types) {
    this.component = component;
    this.types = types;
  }

  List<Blueprint> plan(String prefix, List<String> requests) {
    for (String request : requests) {
      List<String> parts = List.of(request.split(":", -1));
      if (parts.size() > 2 || !SourceVersion.isName(parts.get(0))) {
        throw Refusal.input("'" + request + "' is neither an exception's name nor Parent:Child");
      }
      String name = parts.size() == 2 ? parts.get(1) : prefix + Types.simple(request);
      if (parents.put(name, parts.get(0)) != null) {
        throw Refusal.input(name + " is asked for twice");
      }
    }
    return parents.keySet().stream().map(name -> plan(name, new HashSet<>())).toList();
  }

  private Blueprint plan(String name, Set<String> children) {
    String written = requireNonNull(parents.get(name));
    children.add(name);
    String own =
        written.equals(component.qualify(Types.simple(written))) ? Types.simple(written) : written;
    if (children.contains(own)) {
      throw Refusal.input(name + " would be its own ancestor");
    }
    if (parents.containsKey(own)) {
      return new Blueprint(name, component.qualify(own), plan(own, children).constructors());
    }
    String parent = find(written);
    if (children.stream().map(component::qualify).anyMatch(types.ancestry(parent)::contains)) {
      throw Refusal.input(name + " would be its own ancestor");
    }
    return new Blueprint(name, parent, new Parent(parent, types).constructors(component.name));
  }

  private String find(String written) {
    for (String name : List.of(component.qualify(written), written)) {
      if (types.exists(name)) {
        return name;
      }
    }
    List<String> found = types.compiled.throwablesNamed(written);
    if (found.size() > 1) {
      throw Refusal.input(written + " is ambiguous; write " + String.join(" or ", found));
    }
    if (found.isEmpty()) {
      throw Refusal.input(
          written
              + " is not an exception of the JDK, of Mishap or of "
              + component.name
              + "; for a new name, write RuntimeException:"
              + Types.simple(written));
    }
    return found.get(0);
  }
}
