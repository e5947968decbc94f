package dev.mishap.internal.snapshot;

import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells the application's classes from those of libraries, by where they come from. Thread-safe.
 */
public final class ApplicationCode implements Predicate<String> {
  private static final int MOST_REMEMBERED = 8192;

  /** Second parts of a package's name that many owners share, as in io.github and uk.co. */
  private static final Set<String> SHARED =
      Set.of("github", "gitlab", "co", "com", "org", "net", "ac", "gov", "edu");

  /**
   * Where the application's own start-up code is.
   *
   * @param origins the folders and jars of that code
   * @param packages the top packages of that code, which its other modules are taken to share
   * @param shaded the jar or folder that holds Mishap's dependencies, and so may hold any library
   */
  private record Home(
      List<ClassOrigin> origins, List<String> packages, @Nullable ClassOrigin shaded) {}

  private final Map<String, Boolean> known = new ConcurrentHashMap<>();
  private final List<String> packages;
  private final ClassLoader loader;
  private final Throwable builtAt;
  private volatile @Nullable Home home;

  /**
   * Creates the test.
   *
   * @param packages the application's packages, which settle the matter unless there are none
   * @param builtAt holds the frames of the call that built the Mishap
   */
  public ApplicationCode(List<String> packages, ClassLoader loader, Throwable builtAt) {
    this.packages = packages;
    this.loader = loader;
    this.builtAt = builtAt;
  }

  @Override
  public boolean test(String className) {
    Boolean own = known.get(className);
    if (own == null) {
      own = !GeneratedCode.is(className) && decide(className);
      if (known.size() >= MOST_REMEMBERED) {
        known.clear();
      }
      known.put(className, own);
    }
    return own;
  }

  /** Goes by the name alone, so the answer does not depend on how the application is packaged. */
  public static boolean isOfKnownLibrary(String className) {
    return isJdk(className) || isMishap(className) || KnownLibraries.include(className);
  }

  static boolean isJdk(String className) {
    return className.startsWith("java.")
        || className.startsWith("jdk.")
        || className.startsWith("sun.")
        || className.startsWith("com.sun.");
  }

  private boolean decide(String className) {
    if (!packages.isEmpty()) {
      return within(packages, className);
    }
    if (isJdk(className) || isMishap(className)) {
      return false;
    }
    Home start = home();
    ClassOrigin origin = find(className);
    if (origin != null && !origin.is(start.shaded())) {
      if (origin.isFolder()) {
        return true;
      }
      for (ClassOrigin own : start.origins()) {
        if (origin.is(own)) {
          return true;
        }
      }
      if (origin.inRepository() || !start.packages().isEmpty()) {
        return within(start.packages(), className);
      }
    }
    return within(start.packages(), className) || !KnownLibraries.include(className);
  }

  private Home home() {
    Home found = home;
    if (found == null) {
      found = findHome();
      home = found;
    }
    return found;
  }

  /** The code that built the Mishap is the application's, and so is its main method. */
  private Home findHome() {
    Home found = new Home(new ArrayList<>(), new ArrayList<>(), find("org.slf4j.Logger"));
    boolean caller = true;
    for (StackTraceElement frame : builtAt.getStackTrace()) {
      String name = frame.getClassName();
      if (name.equals("dev.mishap.Mishap") || name.startsWith("dev.mishap.Mishap$")) {
        continue;
      }
      boolean main = frame.getMethodName().equals("main");
      if ((caller || main) && !isJdk(name) && !isMishap(name)) {
        addHome(found, name, caller);
      }
      caller = false;
      if (main) {
        break;
      }
    }
    return found;
  }

  private void addHome(Home found, String className, boolean caller) {
    ClassOrigin origin = find(className);
    // A main method may be a server's or a test runner's.
    boolean doubtful = !caller && KnownLibraries.include(className);
    if (origin != null && !(doubtful && origin.inRepository())) {
      found.origins().add(origin);
    }
    if (!doubtful || (origin != null && origin.is(found.shaded()))) {
      found.packages().add(topPackage(className));
    }
  }

  private static String topPackage(String className) {
    List<String> parts = Text.split(className, '.');
    int length =
        parts.size() > 2 && (SHARED.contains(parts.get(1)) || KnownLibraries.include(className))
            ? 3
            : 2;
    return String.join(".", parts.subList(0, Math.min(length, Math.max(1, parts.size() - 1))));
  }

  private @Nullable ClassOrigin find(String className) {
    ClassOrigin origin = ClassOrigin.of(className, loader);
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return origin != null || context == loader ? origin : ClassOrigin.of(className, context);
  }

  private static boolean isMishap(String className) {
    return className.startsWith("dev.mishap.");
  }

  /** Whether a class is in one of these packages or below it. */
  private static boolean within(List<String> packages, String className) {
    for (String name : packages) {
      if (className.startsWith(name)
          && (name.endsWith(".")
              || className.length() == name.length()
              || ".$".indexOf(className.charAt(name.length())) >= 0)) {
        return true;
      }
    }
    return false;
  }
}
