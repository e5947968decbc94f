package dev.mishap.tools;

import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.nodeTypes.NodeWithImplements;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The types of a source tree and of the JDK by canonical name, and how they are related. */
final class Types {
  final CompiledTypes compiled = new CompiledTypes();
  private final Map<String, TypeDeclaration<?>> declared = new LinkedHashMap<>();
  private final Set<String> unparsed;
  private final Map<String, List<String>> parents = new HashMap<>();
  private final NameLookup lookup = new NameLookup(this);

  Types(SourceTree tree, List<String> unparsed) {
    this.unparsed = Set.copyOf(unparsed);
    for (TypeDeclaration<?> type : tree.all(TypeDeclaration.class)) {
      declared.putIfAbsent(nameOf(type), type);
    }
  }

  /** A local class has no canonical name, so it gets one that no source can spell. */
  static String nameOf(TypeDeclaration<?> type) {
    Node parent = type.getParentNode().orElseThrow();
    if (parent instanceof TypeDeclaration<?> outer) {
      return nameOf(outer) + "." + type.getNameAsString();
    }
    return parent instanceof CompilationUnit
        ? inPackageOf(type, type.getNameAsString())
        : Source.spot(type) + "." + type.getNameAsString();
  }

  static String inPackageOf(Node node, String simpleName) {
    return Source.packageOf(node).isEmpty()
        ? simpleName
        : Source.packageOf(node) + "." + simpleName;
  }

  static String simple(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  Collection<TypeDeclaration<?>> declarations() {
    return declared.values();
  }

  @Nullable TypeDeclaration<?> declaration(String name) {
    return declared.get(name);
  }

  boolean exists(String name) {
    return declared.containsKey(name) || unparsed.contains(name) || compiled.load(name) != null;
  }

  /** Returns the canonical name, or the name as written if its type is not in sight. */
  String resolve(String written, Node at) {
    return lookup.resolve(written, at);
  }

  String resolve(ClassOrInterfaceType type) {
    return resolve(type.getNameWithScope(), type);
  }

  String superclass(String name) {
    if (declared.get(name) instanceof ClassOrInterfaceDeclaration type) {
      return type.isInterface()
          ? ""
          : type.getExtendedTypes().getFirst().map(this::resolve).orElse("");
    }
    Class<?> type = compiled.load(name);
    return type == null || type.getSuperclass() == null
        ? ""
        : type.getSuperclass().getCanonicalName();
  }

  /**
   * Returns the type, its superclasses and then their interfaces: the order in which rules match.
   */
  List<String> ancestry(String name) {
    List<String> all = new ArrayList<>();
    for (String type = name; !type.isEmpty() && !all.contains(type); type = superclass(type)) {
      all.add(type);
    }
    for (int i = 0; i < all.size(); i++) {
      for (String parent : interfaces(all.get(i))) {
        if (!all.contains(parent)) {
          all.add(parent);
        }
      }
    }
    return all;
  }

  boolean isA(String name, Class<?> type) {
    return ancestry(name).contains(type.getCanonicalName());
  }

  /** Whether the chain of superclasses can be followed to its end. */
  boolean inSight(String name) {
    Set<String> seen = new HashSet<>();
    for (String type = name; !type.isEmpty(); type = superclass(type)) {
      if (!seen.add(type) || !(declared.containsKey(type) || compiled.load(type) != null)) {
        // Some of the JDK's classes extend one that is not public.
        return !type.equals(name) && type.startsWith("java.");
      }
    }
    return true;
  }

  private List<String> interfaces(String name) {
    List<String> found = parents.get(name);
    if (found != null) {
      return found;
    }
    List<String> all = new ArrayList<>();
    TypeDeclaration<?> type = declared.get(name);
    Class<?> loaded = compiled.load(name);
    if (type instanceof ClassOrInterfaceDeclaration face && face.isInterface()) {
      face.getExtendedTypes().forEach(parent -> all.add(resolve(parent)));
    } else if (type instanceof NodeWithImplements<?> implementer) {
      implementer.getImplementedTypes().forEach(parent -> all.add(resolve(parent)));
    } else if (loaded != null) {
      Stream.of(loaded.getInterfaces()).forEach(parent -> all.add(parent.getCanonicalName()));
    }
    parents.put(name, all);
    return all;
  }
}
