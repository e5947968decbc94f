package dev.mishap.agent.internal.transform;

import dev.mishap.agent.internal.copy.Types;
import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.WeakHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells the application's classes from all others, as they load. Named packages settle it. Without
 * them it goes by where a class comes from. Thread-safe.
 */
public final class ApplicationClasses implements Predicate<Class<?>> {
  /** Second parts of a package's name that many owners share, as in io.github and uk.co. */
  private static final Set<String> SHARED =
      Set.of("github", "gitlab", "co", "com", "org", "net", "ac", "gov", "edu");

  private final Set<String> named = new CopyOnWriteArraySet<>();

  /** The top packages of the application's own code, which its other modules are taken to share. */
  private final Set<String> guessed = new CopyOnWriteArraySet<>();

  /**
   * The loaders whose application has named its packages. Each is known by its module, whose
   * hashCode cannot be overridden.
   */
  private final Set<Module> settled =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final boolean guesses;
  private final boolean fixed;
  private final @Nullable String mainJar;

  ApplicationClasses(List<String> packages, boolean fixed, @Nullable MainClass main) {
    this.named.addAll(packages);
    this.guesses = packages.isEmpty();
    this.fixed = fixed;
    this.mainJar = main == null ? null : main.jar();
    if (main != null) {
      guessed.add(topPackage(main.name()));
    }
  }

  /** Reads the agent's argument, or else what is known of the settings before the program runs. */
  public static ApplicationClasses atStart(@Nullable String argument) {
    List<String> packages = split(argument);
    boolean fixed = !packages.isEmpty();
    if (!fixed) {
      packages =
          split(
              System.getProperty(
                  "mishap.application.packages", System.getenv("MISHAP_APPLICATION_PACKAGES")));
    }
    return new ApplicationClasses(packages, fixed, packages.isEmpty() ? MainClass.find() : null);
  }

  /** Whether these packages, from the settings of a loader's application, would change anything. */
  boolean isNews(ClassLoader loader, List<String> packages) {
    return !fixed
        && !(named.containsAll(packages)
            && (!guesses || settled.contains(loader.getUnnamedModule())));
  }

  void choose(ClassLoader loader, List<String> packages) {
    named.addAll(packages);
    settled.add(loader.getUnnamedModule());
  }

  @Override
  public boolean test(Class<?> loaded) {
    ClassLoader loader = loaded.getClassLoader();
    return loader != null
        && include(loaded.getModule(), loader, loaded.getName(), loaded.getProtectionDomain());
  }

  boolean include(
      Module module, ClassLoader loader, String name, @Nullable ProtectionDomain domain) {
    if (isJdk(module, loader, name) || name.startsWith("dev.mishap.")) {
      return false;
    }
    return (within(named, name)
            || (guesses && !settled.contains(loader.getUnnamedModule()) && guess(name, domain)))
        && !Types.isGenerated(name);
  }

  private boolean guess(String name, @Nullable ProtectionDomain domain) {
    CodeSource source = domain == null ? null : domain.getCodeSource();
    URL location = source == null ? null : source.getLocation();
    // Not toString, which calls the URL's handler, and that may be the application's.
    String path = location == null || location.getPath() == null ? "" : location.getPath();
    boolean folder =
        location != null && location.getProtocol().equals("file") && path.endsWith("/");
    if (path.contains("-INF/classes")
        || path.endsWith(".java")
        || (folder && !name.startsWith("org.springframework.boot.loader."))) {
      if (!within(guessed, name) && !MainClass.isFrameworks(name)) {
        guessed.add(topPackage(name));
      }
      return true;
    }
    return path.equals(mainJar) || within(guessed, name);
  }

  private static boolean isJdk(Module module, ClassLoader loader, String name) {
    String moduleName = module.isNamed() ? module.getName() : "";
    return loader == ClassLoader.getPlatformClassLoader()
        || moduleName.startsWith("jdk.")
        || name.startsWith("jdk.")
        || name.startsWith("sun.");
  }

  private static String topPackage(String className) {
    List<String> parts = tokens(className, ".");
    int length = parts.size() > 2 && SHARED.contains(parts.get(1)) ? 3 : 2;
    return String.join(".", parts.subList(0, Math.min(length, Math.max(1, parts.size() - 1))));
  }

  /** Whether a class is in one of these packages or below it, or is one of these classes. */
  static boolean within(Iterable<String> packages, String className) {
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

  private static List<String> split(@Nullable String list) {
    return list == null ? List.of() : tokens(list, ",; \t\"'");
  }

  private static List<String> tokens(String text, String separators) {
    List<String> parts = new ArrayList<>();
    for (var tokens = new StringTokenizer(text, separators); tokens.hasMoreTokens(); ) {
      parts.add(tokens.nextToken());
    }
    return parts;
  }
}
