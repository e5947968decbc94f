package dev.mishap.internal.check;

import dev.mishap.internal.settings.Assignment;
import dev.mishap.internal.settings.Spelling;
import dev.mishap.internal.snapshot.Causes;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Says what is wrong with the name of a class or a package in a setting. It lists the class path
 * only for a name that the class loader does not know.
 *
 * <p>Applications may share their settings. So a name that is like nothing on the class path is
 * taken for that of a library which only some of them have, and counts as right.
 */
record ClassNames(ClassLoader loader, ClassPath classPath) {
  private static final int MOST_SUGGESTIONS = 3;

  /** Returns why no exception will match the name, in words that follow it, or null. */
  @Nullable String faultOfException(String name, boolean asVariable) throws IOException {
    Class<?> type = load(name);
    if (type != null && Causes.isWrapper(type.getName()) && !name.endsWith("ServletException")) {
      return "which only carries another exception. Name that one instead.";
    }
    if (type != null) {
      boolean matches = type.isInterface() || type == Object.class || isThrowable(name);
      return matches ? null : "which is neither an exception nor an interface.";
    }
    List<String> meant = exceptionsLike(name);
    if (asVariable) {
      if (classPath.classes().stream().map(Assignment::variable).anyMatch(name::equals)) {
        return null;
      }
      meant = meant.stream().map(Assignment::variable).toList();
    }
    String owner = name.substring(0, Math.max(0, name.length() - lastPart(name).length() - 1));
    return meant.isEmpty() && !owner.isEmpty() && !isPackage(owner)
        ? null
        : "but no class has that full name." + advice(meant);
  }

  /**
   * Returns why no class is in the package, in words that follow its name, or null.
   *
   * @param needed whether it is a fault even if the name is like no other
   */
  @Nullable String faultOfPackage(String name, boolean needed) throws IOException {
    if (isPackage(name)) {
      return null;
    }
    String bare = name.replace('/', '.').replaceFirst("[.*]+$", "");
    List<String> meant = like(bare, classPath.packages(), each -> bare.indexOf('.') < 0);
    return meant.isEmpty() && !needed ? null : "but no class is in that package." + advice(meant);
  }

  /** Whether it names a package that has a class in it or below it, or names a class. */
  boolean isPackage(String given) throws IOException {
    String name = given.endsWith(".") ? given.substring(0, given.length() - 1) : given;
    return !name.contains("/")
        && (loader.getResource(name.replace('.', '/') + "/") != null
            || load(name) != null
            || classPath.packages().contains(name));
  }

  /** Whether an exception has this name, with or without its package. */
  boolean isException(String name) throws IOException {
    return isThrowable(name)
        || classPath.classes().stream()
            .anyMatch(type -> lastPart(type).equals(name) && isThrowable(type));
  }

  /** Returns the classes that may be meant by a misspelt name, or by one without its package. */
  List<String> exceptionsLike(String name) throws IOException {
    return like(
        name,
        classPath.classes(),
        each -> isThrowable(each) || (lastPart(name).equals(name) && lastPart(each).equals(name)));
  }

  private static String advice(List<String> meant) {
    return meant.isEmpty() ? "" : " Did you mean " + String.join(" or ", meant) + "?";
  }

  /**
   * Returns a candidate that is like the whole name, or else those fitting ones that end like it.
   */
  private static List<String> like(
      String name, Collection<String> candidates, Predicate<String> fits) {
    String last = lastPart(name);
    List<String> near =
        candidates.stream().filter(each -> Spelling.isNear(last, lastPart(each))).toList();
    String whole = Spelling.nearest(name, near);
    if (Spelling.isNear(name, whole)) {
      return List.of(whole);
    }
    List<String> fitting = near.stream().filter(fits).toList();
    String ending = Spelling.nearest(last, fitting.stream().map(ClassNames::lastPart).toList());
    return fitting.stream()
        .filter(each -> lastPart(each).equals(ending))
        .sorted(Comparator.comparing(String::length))
        .limit(MOST_SUGGESTIONS)
        .toList();
  }

  /** An environment variable has an underscore for each dot. */
  private static String lastPart(String name) {
    int separator = Math.max(name.lastIndexOf('.'), name.lastIndexOf('$'));
    return name.substring((separator < 0 ? name.lastIndexOf('_') : separator) + 1);
  }

  private boolean isThrowable(String name) {
    Class<?> type = load(name);
    return type != null && Throwable.class.isAssignableFrom(type);
  }

  /** A nested class may be written with dots, as in Java source. */
  private @Nullable Class<?> load(String name) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException | LinkageError e) {
      int dot = name.lastIndexOf('.');
      return dot < 0 ? null : load(name.substring(0, dot) + '$' + name.substring(dot + 1));
    }
  }
}
