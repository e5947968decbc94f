package dev.mishap.grpc;

import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads exceptions, whose causes may be circular and whose methods may throw. */
final class Causes {
  private static final int DEEPEST = 64;
  private static final Set<String> WRAPPERS =
      Set.of(
          "java.util.concurrent.CompletionException",
          "java.util.concurrent.ExecutionException",
          "java.lang.reflect.InvocationTargetException",
          "java.lang.reflect.UndeclaredThrowableException",
          "com.google.common.util.concurrent.UncheckedExecutionException");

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
    for (Throwable link : of(thrown)) {
      if (!WRAPPERS.contains(link.getClass().getName())) {
        return link;
      }
    }
    return thrown;
  }

  /** Returns the first of the exception and its causes that has a gRPC status, or null. */
  static @Nullable Throwable withStatus(Throwable thrown) {
    for (Throwable link : of(thrown)) {
      if (statusOf(link) != null) {
        return link;
      }
    }
    return null;
  }

  static @Nullable Status statusOf(@Nullable Throwable link) {
    return link instanceof StatusRuntimeException unchecked
        ? unchecked.getStatus()
        : link instanceof StatusException checked ? checked.getStatus() : null;
  }

  /** Returns a copy, because gRPC writes into trailers, and one exception may end many calls. */
  static Metadata trailersOf(Throwable link) {
    Metadata own =
        link instanceof StatusRuntimeException unchecked
            ? unchecked.getTrailers()
            : link instanceof StatusException checked ? checked.getTrailers() : null;
    Metadata copy = new Metadata();
    if (own != null) {
      copy.merge(own);
    }
    return copy;
  }

  static List<StackTraceElement> framesOf(Throwable link) {
    try {
      return List.of(link.getStackTrace());
    } catch (Throwable e) {
      return List.of();
    }
  }
}
