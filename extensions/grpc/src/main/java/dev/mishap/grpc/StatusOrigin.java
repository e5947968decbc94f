package dev.mishap.grpc;

import dev.mishap.grpc.internal.vendor.grpcjava.ClientPhrases;
import dev.mishap.grpc.internal.vendor.grpcjava.GrpcFrames;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells a status that the service chose from one that stands for a failure.
 *
 * <p>An exception that is thrown shows in its trace who made it. But {@code onError} hands an
 * interceptor only the status and the trailers, so there Mishap looks for the marks that a client
 * call leaves on those. A status without any such mark is the service's own.
 */
final class StatusOrigin {
  private StatusOrigin() {}

  /** Returns the exception that {@code onError} was given, if it had no status. */
  static @Nullable Throwable plainException(Status status) {
    return status.getCode() == Status.Code.UNKNOWN && status.getDescription() == null
        ? status.getCause()
        : null;
  }

  /**
   * Whether a call is being closed with the exception of a call to another service. A proxy that
   * uses no stubs is not counted, because passing on the other service's status is its purpose.
   */
  static boolean isReceived(Status status, Metadata trailers) {
    return hasClientMarks(status, trailers)
        ? !GrpcFrames.isCalledByProxy()
        : GrpcFrames.isCalledByStub();
  }

  /**
   * Returns the answer that the service chose by throwing it, or null if the exception is a
   * failure.
   *
   * @param starting whether it came from {@code startCall}, where gRPC itself searches all causes
   */
  static @Nullable Answer chosen(Throwable thrown, boolean starting) {
    Throwable carrier =
        starting ? StatusExceptions.withStatus(thrown) : StatusExceptions.unwrap(thrown);
    Status status = StatusExceptions.statusOf(carrier);
    if (carrier == null || status == null || status.isOk() || plainException(status) != null) {
      return null;
    }
    Metadata trailers = StatusExceptions.trailersOf(carrier);
    return GrpcFrames.madeByGrpc(carrier) || hasClientMarks(status, trailers)
        ? null
        : new Answer(status, trailers);
  }

  private static boolean hasClientMarks(Status status, Metadata trailers) {
    return ReceivedStatusMarker.isOn(trailers)
        || ClientPhrases.describe(status)
        || repeatsCause(status);
  }

  /** Kotlin's server closes with an exception's status, and adds the exception as the cause. */
  private static boolean repeatsCause(Status status) {
    Throwable carrier =
        status.getCause() == null ? null : StatusExceptions.withStatus(status.getCause());
    Status inner = StatusExceptions.statusOf(carrier);
    return carrier != null
        && inner != null
        && inner.getCode() == status.getCode()
        && inner.getDescription() != null
        && Objects.equals(inner.getDescription(), status.getDescription())
        && GrpcFrames.madeByGrpc(carrier);
  }
}
