package dev.mishap.jaxrs;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a chain of causes, which may be circular or unreadable. */
final class Causes {
  private static final int DEEPEST = 64;

  /** By name, as at most one implementation is there. */
  private static final Set<String> WRAPPERS =
      Set.of(
          "java.util.concurrent.CompletionException",
          "java.util.concurrent.ExecutionException",
          "java.lang.reflect.InvocationTargetException",
          "java.lang.reflect.UndeclaredThrowableException",
          "org.glassfish.hk2.api.MultiException",
          "org.glassfish.jersey.server.internal.process.MappableException",
          "org.jboss.resteasy.spi.ApplicationException",
          "org.jboss.resteasy.spi.UnhandledException");

  private Causes() {}

  /** Returns the exception, and then its causes. */
  static List<Throwable> of(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    try {
      for (Throwable link = thrown;
          link != null && chain.size() < DEEPEST;
          link = link.getCause()) {
        chain.add(link);
      }
    } catch (Throwable e) {
      // What could be read is all that is known.
    }
    return chain;
  }

  /** Looks through the exceptions that only carry another. */
  static Throwable unwrap(Throwable thrown) {
    List<Throwable> chain = of(thrown);
    return chain.stream()
        .filter(link -> !WRAPPERS.contains(link.getClass().getName()))
        .findFirst()
        .orElse(chain.get(chain.size() - 1));
  }

  static boolean includes(Throwable thrown, @Nullable Throwable wanted) {
    return of(thrown).stream().anyMatch(link -> link == wanted);
  }

  /** Whether the same line of code threw the same kind of exception for both. */
  static boolean haveSameOrigin(Throwable one, @Nullable Throwable other) {
    if (other == null) {
      return false;
    }
    Throwable first = unwrap(one);
    Throwable second = unwrap(other);
    return first.getClass() == second.getClass()
        && frames(first).stream().findFirst().equals(frames(second).stream().findFirst());
  }

  static List<StackTraceElement> frames(Throwable thrown) {
    try {
      return List.of(thrown.getStackTrace());
    } catch (Throwable e) {
      return List.of();
    }
  }

  /** Whether an object is of a class with one of these names, which need not be loadable. */
  static boolean isA(Object object, Set<String> classNames) {
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      if (classNames.contains(type.getName())) {
        return true;
      }
    }
    return false;
  }
}
