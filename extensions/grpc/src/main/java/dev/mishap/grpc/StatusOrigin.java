package dev.mishap.grpc;

import io.grpc.Metadata;
import io.grpc.Status;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a status that the service chose from one that stands for a failure.
 *
 * <p>An exception that is thrown shows in its trace who made it. But {@code onError} hands an
 * interceptor only the status and the trailers, so there the marks that a client call leaves on
 * those must do. A status without any such mark is the service's own.
 */
final class StatusOrigin {
  private static final String SERVER_OBSERVER = "io.grpc.stub.ServerCalls$";

  /** Not all of {@code io.grpc}, where services that began as its examples live. */
  private static final List<String> GRPC_ITSELF =
      List.of(
          "io.grpc.stub.",
          "io.grpc.internal.",
          "io.grpc.protobuf.lite.",
          "io.grpc.netty.",
          "io.grpc.okhttp.",
          "io.grpc.inprocess.",
          "io.grpc.kotlin.ClientCalls");

  private StatusOrigin() {}

  /** Returns the exception that {@code onError} was given, if it had no status. */
  static @Nullable Throwable plainException(Status status) {
    return status.getCode() == Status.Code.UNKNOWN && status.getDescription() == null
        ? status.getCause()
        : null;
  }

  /** Whether a call is being closed with the exception of a call to another service. */
  static boolean isReceived(Status status, Metadata trailers) {
    return hasClientMarks(status, trailers)
        ? !StackWalker.getInstance().walk(StatusOrigin::isProxy)
        : StackWalker.getInstance().walk(StatusOrigin::isStubsObserver);
  }

  /**
   * Returns the answer that the service chose by throwing it, or null if the exception is a
   * failure.
   *
   * @param starting whether it came from {@code startCall}, where gRPC itself searches all causes
   */
  static @Nullable Answer chosen(Throwable thrown, boolean starting) {
    Throwable carrier = starting ? Causes.withStatus(thrown) : Causes.unwrap(thrown);
    Status status = Causes.statusOf(carrier);
    if (carrier == null || status == null || status.isOk() || plainException(status) != null) {
      return null;
    }
    Metadata trailers = Causes.trailersOf(carrier);
    return isMadeByGrpc(carrier) || hasClientMarks(status, trailers)
        ? null
        : new Answer(status, trailers);
  }

  /** Whether gRPC's marshaller has refused the bytes that the caller sent. */
  static boolean isMalformedRequest(Throwable exception) {
    return Causes.statusOf(exception) != null
        && isMadeByGrpc(exception)
        && Causes.framesOf(exception).stream()
            .anyMatch(
                frame ->
                    frame.getClassName().equals("io.grpc.MethodDescriptor")
                        && frame.getMethodName().equals("parseRequest"));
  }

  /** Whether an inner {@link MishapInterceptor} is closing the call with its answer. */
  static boolean isInnerAnswer() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    // Frames beyond gRPC's own may be those of another call, made in process.
                    .takeWhile(frame -> !isGrpcItself(frame.getClassName()))
                    .anyMatch(
                        frame ->
                            frame.getMethodName().equals("leave")
                                && frame.getClassName().equals(GuardedCall.class.getName())));
  }

  private static boolean isGrpcItself(String className) {
    return GRPC_ITSELF.stream().anyMatch(className::startsWith);
  }

  private static boolean hasClientMarks(Status status, Metadata trailers) {
    return ReceivedMark.isOn(trailers) || ClientPhrases.describe(status) || repeatsCause(status);
  }

  /** Kotlin's server closes with an exception's status, and adds the exception as the cause. */
  private static boolean repeatsCause(Status status) {
    Throwable carrier = status.getCause() == null ? null : Causes.withStatus(status.getCause());
    Status inner = Causes.statusOf(carrier);
    return carrier != null
        && inner != null
        && inner.getCode() == status.getCode()
        && inner.getDescription() != null
        && Objects.equals(inner.getDescription(), status.getDescription())
        && isMadeByGrpc(carrier);
  }

  private static boolean isMadeByGrpc(Throwable carrier) {
    for (StackTraceElement frame : Causes.framesOf(carrier)) {
      String maker = frame.getClassName();
      if (!maker.equals("io.grpc.Status")) {
        return isGrpcItself(maker);
      }
    }
    // The cause of a cancelled context has no trace, and a class of its own.
    return carrier.getClass().getName().startsWith("io.grpc.Internal");
  }

  /** Whether the service gave its response observer to a stub, which is now calling it. */
  private static boolean isStubsObserver(Stream<StackWalker.StackFrame> frames) {
    return frames
        .limit(64)
        .map(StackWalker.StackFrame::getClassName)
        .dropWhile(name -> !name.startsWith(SERVER_OBSERVER))
        .skip(1)
        .findFirst()
        .filter(name -> name.startsWith("io.grpc.stub.ClientCalls$"))
        .isPresent();
  }

  /** A proxy joins two calls below the stubs. No exception escapes: passing on is its answer. */
  private static boolean isProxy(Stream<StackWalker.StackFrame> frames) {
    return frames
        .map(StackWalker.StackFrame::getClassName)
        .takeWhile(name -> !name.startsWith(SERVER_OBSERVER) && !name.contains(".ClientCalls"))
        .anyMatch(
            name ->
                name.startsWith("io.grpc.internal.ClientCallImpl")
                    || name.startsWith("io.grpc.internal.DelayedClientCall"));
  }
}
