package dev.mishap.grpc;

import dev.mishap.port.CauseChain;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import org.jspecify.annotations.Nullable;

/** Reads gRPC's two status exceptions, which have no supertype in common. */
final class StatusExceptions {
  private static final String GUAVAS_WRAPPER =
      "com.google.common.util.concurrent.UncheckedExecutionException";

  private StatusExceptions() {}

  /** Looks through the exceptions that only carry another. */
  static Throwable unwrap(Throwable thrown) {
    return CauseChain.of(thrown).unwrap(link -> link.getClass().getName().equals(GUAVAS_WRAPPER));
  }

  /** Returns the first of the exception and its causes that has a gRPC status, or null. */
  static @Nullable Throwable withStatus(Throwable thrown) {
    return CauseChain.of(thrown).stream()
        .filter(link -> statusOf(link) != null)
        .findFirst()
        .orElse(null);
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
}
