package dev.mishap.tools;

import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.type.Type;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A constructor that a subclass can call. All its types are spelled by canonical name. */
record Signature(
    boolean isPublic,
    boolean deprecated,
    List<String> types,
    List<String> names,
    List<String> thrown) {

  static List<Signature> of(Class<?> type) {
    return Stream.of(type.getDeclaredConstructors())
        .filter(c -> (c.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
        .map(Signature::of)
        .sorted(
            Comparator.comparingInt((Signature s) -> s.types.size())
                .thenComparing(s -> s.types.toString()))
        .toList();
  }

  /** Returns the constructors that a subclass in this package can call. */
  static List<Signature> of(ClassOrInterfaceDeclaration type, String from, Types known) {
    if (type.getConstructors().isEmpty()) {
      return List.of(new Signature(true, false, List.of(), List.of(), List.of()));
    }
    return type.getConstructors().stream()
        .filter(
            c ->
                c.isPublic()
                    || c.isProtected()
                    || (!c.isPrivate() && Source.packageOf(c).equals(from)))
        .map(
            c ->
                new Signature(
                    c.isPublic(),
                    c.isAnnotationPresent("Deprecated"),
                    c.getParameters().stream()
                        .map(p -> spell(p.getType(), known) + (p.isVarArgs() ? "..." : ""))
                        .toList(),
                    c.getParameters().stream().map(p -> p.getNameAsString()).toList(),
                    c.getThrownExceptions().stream().map(t -> spell(t, known)).toList()))
        .toList();
  }

  private static Signature of(Constructor<?> constructor) {
    List<String> types = new ArrayList<>();
    for (java.lang.reflect.Parameter parameter : constructor.getParameters()) {
      String type = parameter.getParameterizedType().getTypeName().replace('$', '.');
      types.add(parameter.isVarArgs() ? type.replaceFirst("\\[]$", "...") : type);
    }
    return new Signature(
        Modifier.isPublic(constructor.getModifiers()),
        constructor.isAnnotationPresent(Deprecated.class),
        types,
        ParameterNames.of(constructor),
        Stream.of(constructor.getExceptionTypes()).map(Class::getCanonicalName).toList());
  }

  private static String spell(Type type, Types known) {
    return Pattern.compile("\\p{javaJavaIdentifierStart}[\\p{javaJavaIdentifierPart}.]*")
        .matcher(type.asString().replace(",", ", "))
        .replaceAll(name -> Matcher.quoteReplacement(known.resolve(name.group(), type)));
  }
}
