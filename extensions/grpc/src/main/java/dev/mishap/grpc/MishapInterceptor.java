package dev.mishap.grpc;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.Registration;
import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers the failures of gRPC services, and of the interceptors that were added before it.
 *
 * <pre>{@code
 * serverBuilder.intercept(new MishapInterceptor(mishap));
 * }</pre>
 *
 * <p>A rule's status becomes the gRPC code, and the incident's id is the trailer {@code
 * incident-id}. A status that the service chose itself is left alone. Immutable and thread-safe.
 * Each method throws {@link NullPointerException} for a null argument.
 *
 * <p>The first failure closes the call, and whatever the service still sends is dropped. A listener
 * that has thrown gets no more messages and no {@code onHalfClose}, but still gets {@code
 * onComplete} or {@code onCancel}. An outer interceptor finds the masked exception as the status's
 * cause, unless a handler has already put it on the span.
 *
 * <p>To keep its trailers within 7 KiB, an answer's description is cut at 2 KiB as encoded, a
 * member that does not fit is left out, and a last field error counts those that were. In a
 * member's name, a character that gRPC does not allow becomes {@code _}, and {@code member_} goes
 * before a name that is one character or does not start with a small letter.
 *
 * <p>In a handler, {@code incident.channel().unwrap} gives the {@link ServerCall} and the {@link
 * Metadata}. Log lines from before a failure are those of the callback that failed, and not of the
 * whole call.
 */
public final class MishapInterceptor implements ServerInterceptor {
  private final Mishap mishap;
  private final CodeMapping codes;
  private final Function<Throwable, @Nullable StatusException> own;

  /** Creates an interceptor that takes each gRPC code from the failure's HTTP status. */
  public MishapInterceptor(Mishap mishap) {
    this(requireNonNull(mishap, "mishap"), CodeMapping.BY_STATUS, thrown -> null);
  }

  private MishapInterceptor(
      Mishap mishap, CodeMapping codes, Function<Throwable, @Nullable StatusException> own) {
    this.mishap = mishap;
    this.codes = codes;
    this.own = own;
  }

  /**
   * Returns a copy that answers this type and its subtypes with this code. The nearest class wins,
   * and then the interface that was named first. The log level still follows the rules.
   *
   * @param type a throwable's class, or an interface that throwables implement
   * @param code any but {@code OK}
   * @throws IllegalArgumentException for {@code OK}, or a class that is no throwable's
   */
  public MishapInterceptor withCode(Class<?> type, Status.Code code) {
    return new MishapInterceptor(mishap, codes.with(requireNonNull(type, "type"), code), own);
  }

  /**
   * Returns a copy that answers this error code with this gRPC code. It wins over those for types.
   *
   * @param errorCode the whole code, in its exact case
   * @param code any but {@code OK}
   * @throws IllegalArgumentException for {@code OK}
   */
  public MishapInterceptor withCode(String errorCode, Status.Code code) {
    return new MishapInterceptor(
        mishap, codes.with(requireNonNull(errorCode, "errorCode"), code), own);
  }

  /**
   * Returns a copy that first offers each exception to this function, in place of any earlier one.
   * Its status and trailers are sent as they are, and the failure is logged at that code's level.
   *
   * @param handler returns null to leave the exception to the rules; if it throws, that is reported
   *     and the rules answer
   */
  public MishapInterceptor withHandler(Function<Throwable, @Nullable StatusException> handler) {
    return new MishapInterceptor(mishap, codes, requireNonNull(handler, "handler"));
  }

  /**
   * Returns an interceptor for the channels by which a service calls others. With it, every failure
   * of such a call is known as another service's when it is passed to {@code onError}. Without it,
   * one that ends a stream after its headers, or that comes in process, can pass for the service's
   * own choice. It only adds {@code content-type} to a failure's trailers, which most have already.
   */
  public static ClientInterceptor forClients() {
    return new ReceivedStatusMarker();
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    GuardedCall<Q, R> guarded =
        new GuardedCall<>(call, new CallFailures(call, headers, mishap, codes, own));
    try (Registration work = mishap.begin()) {
      try {
        ServerCall.Listener<Q> listener = next.startCall(guarded, headers);
        return new GuardedListener<>(
            requireNonNull(listener, "startCall returned no listener"), guarded, mishap);
      } catch (Throwable thrown) {
        guarded.threw(thrown, true);
        return new ServerCall.Listener<>() {};
      }
    }
  }
}
