package dev.mishap.internal.snapshot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks cause chains that may be circular, endless, or throw. */
public final class Causes {
  /** Ends the walk where getCause makes up a new throwable on every call. */
  static final int LONGEST_CHAIN = 100_000;

  private static final Set<String> WRAPPERS =
      Set.of(
          "java.util.concurrent.CompletionException", "java.util.concurrent.ExecutionException",
          "java.lang.reflect.InvocationTargetException",
              "java.lang.reflect.UndeclaredThrowableException",
          "jakarta.servlet.ServletException", "picocli.CommandLine$ExecutionException");

  private Causes() {}

  /** Looks through the exceptions that only carry another. */
  public static Throwable unwrap(Throwable thrown) {
    Throwable current = thrown;
    for (int i = 0; i < 64 && WRAPPERS.contains(current.getClass().getName()); i++) {
      Throwable cause = of(current);
      if (cause == null) {
        break;
      }
      current = cause;
    }
    return current;
  }

  /** Whether this class only ever carries another exception. */
  public static boolean isWrapper(String className) {
    return WRAPPERS.contains(className);
  }

  /** Whether this is how Spring Security passes on the failure of a user store or a key server. */
  public static boolean isAuthenticationOutage(Throwable exception) {
    String name = exception.getClass().getName();
    return name.startsWith("org.springframework.security.")
        && name.endsWith("AuthenticationServiceException");
  }

  /** Returns the throwable and its causes, outermost first, each once. */
  public static List<Throwable> chain(Throwable thrown) {
    if (thrown != null && of(thrown) == null) {
      return List.of(thrown);
    }
    List<Throwable> chain = new ArrayList<>();
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
    for (Throwable t = thrown;
        t != null && chain.size() < LONGEST_CHAIN && seen.add(t);
        t = of(t)) {
      chain.add(t);
    }
    return chain;
  }

  /** Whether the JVM itself is in doubt. An overflowed stack has unwound by now, so it is not. */
  public static boolean isFatal(Throwable exception) {
    return exception instanceof VirtualMachineError && !(exception instanceof StackOverflowError);
  }

  private static @Nullable Throwable of(Throwable thrown) {
    try {
      return thrown.getCause();
    } catch (Throwable e) {
      return null;
    }
  }
}
