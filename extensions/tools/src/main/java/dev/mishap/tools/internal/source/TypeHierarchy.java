package dev.mishap.tools.internal.source;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/**
 * How types are related. The compiler's own Types.isSubtype is not used, because it takes a missing
 * type to be a subtype of every type.
 */
public final class TypeHierarchy {
  private TypeHierarchy() {}

  public static @Nullable TypeElement elementOf(@Nullable TypeMirror type) {
    Element element = type instanceof DeclaredType declared ? declared.asElement() : null;
    return element instanceof TypeElement found ? found : null;
  }

  public static TypeElement ownerOf(Element member) {
    return (TypeElement) requireNonNull(member.getEnclosingElement());
  }

  public static boolean isResolved(@Nullable Element element) {
    return element != null && element.asType().getKind() != TypeKind.ERROR;
  }

  /** Returns the superclass, if there is one, and then the interfaces. */
  public static List<TypeElement> parents(TypeElement type) {
    var all = Stream.concat(Stream.of(type.getSuperclass()), type.getInterfaces().stream());
    return all.map(TypeHierarchy::elementOf).filter(Objects::nonNull).toList();
  }

  /** Returns the type itself and all that it extends or implements, with the classes first. */
  public static Stream<TypeElement> ancestry(@Nullable TypeElement type) {
    var above = Stream.ofNullable(type).flatMap(t -> parents(t).stream());
    return Stream.concat(Stream.ofNullable(type), above.flatMap(TypeHierarchy::ancestry));
  }

  public static boolean isA(@Nullable TypeElement type, Class<?> ancestor) {
    return ancestry(type).anyMatch(t -> t.toString().equals(ancestor.getCanonicalName()));
  }

  public static Stream<ExecutableElement> methods(@Nullable TypeElement type) {
    return ancestry(type).flatMap(t -> ElementFilter.methodsIn(t.getEnclosedElements()).stream());
  }

  /** Returns the method without parameters that an object of this type would run. */
  public static @Nullable ExecutableElement method(TypeElement type, String name) {
    return methods(type).filter(m -> m.toString().equals(name + "()")).findFirst().orElse(null);
  }

  public static String simple(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }
}
