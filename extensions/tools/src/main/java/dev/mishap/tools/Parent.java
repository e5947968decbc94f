package dev.mishap.tools;

import static java.util.Objects.requireNonNull;

import com.github.javaparser.ast.Modifier.Keyword;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A class that a generated exception is to extend. */
record Parent(String name, Types types) {
  private static final Pattern UNQUALIFIED =
      Pattern.compile("(?<![\\p{javaJavaIdentifierPart}.])\\p{Lu}\\w*");

  /** Returns the constructors that a subclass in this package gets, or refuses. */
  List<Signature> constructors(String from) {
    refuseIf(!types.inSight(name), "it or a superclass is not in the JDK or the readable sources");
    refuseIf(!types.isA(name, Throwable.class), "it is not an exception");
    Class<?> compiled = types.compiled.load(name);
    List<Signature> constructors;
    if (types.declaration(name) instanceof ClassOrInterfaceDeclaration type) {
      refuseIf(type.isFinal() || type.hasModifier(Keyword.SEALED), "it is final or sealed");
      boolean inInterface =
          type.getParentNode().orElseThrow() instanceof ClassOrInterfaceDeclaration outer
              && outer.isInterface();
      refuseIf(type.isNestedType() && !type.isStatic() && !inInterface, "it is an inner class");
      refuseIf(
          type.isPrivate()
              || !(type.isPublic() || inInterface || Source.packageOf(type).equals(from)),
          "it is not visible from " + from);
      refuseIf(type.isAbstract() && hasAbstractMethods(), "it has abstract methods");
      constructors = Signature.of(type, from, types);
    } else {
      requireNonNull(compiled);
      refuseIf(
          Modifier.isFinal(compiled.getModifiers()) || compiled.isSealed(),
          "it is final or sealed");
      refuseIf(hasAbstractMethods(), "it has abstract methods");
      constructors = Signature.of(compiled);
    }
    refuseIf(constructors.isEmpty(), "it has no constructor that a subclass can call");
    for (Signature constructor : constructors) {
      Matcher unknown = UNQUALIFIED.matcher(constructor.types() + " " + constructor.thrown());
      if (unknown.find()) {
        throw refusal(
            "its constructor's "
                + unknown.group()
                + " is a type variable, or comes from an import with *");
      }
    }
    return constructors;
  }

  private boolean hasAbstractMethods() {
    Set<String> open = new HashSet<>();
    Set<String> implemented = new HashSet<>();
    for (String ancestor : types.ancestry(name)) {
      TypeDeclaration<?> declared = types.declaration(ancestor);
      Class<?> compiled = types.compiled.load(ancestor);
      if (declared != null) {
        declared
            .getMethods()
            .forEach(
                m ->
                    (m.getBody().isEmpty() ? open : implemented)
                        .add(m.getNameAsString() + m.getParameters().size()));
      } else if (compiled != null) {
        Stream.of(compiled.getDeclaredMethods())
            .forEach(
                m ->
                    (Modifier.isAbstract(m.getModifiers()) ? open : implemented)
                        .add(m.getName() + m.getParameterCount()));
      }
    }
    return !implemented.containsAll(open);
  }

  private void refuseIf(boolean wrong, String why) {
    if (wrong) {
      throw refusal(why);
    }
  }

  private Refusal refusal(String why) {
    return Refusal.input("Cannot extend " + name + ": " + why);
  }
}
