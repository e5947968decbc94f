package dev.mishap.grpc;

import dev.mishap.Mishap;
import dev.mishap.Outcome;
import io.grpc.Attributes;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.grpc.StatusException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes the failures of one call to Mishap, for one {@link MishapInterceptor}. */
final class CallFailures {
  /** The call's attribute by which an interceptor finds the next of Mishap's further out. */
  static final Attributes.Key<CallFailures> OUTER = Attributes.Key.create("dev.mishap.grpc");

  private final ServerCall<?, ?> call;
  private final Metadata headers;
  private final Context context = Context.current();
  private final Mishap mishap;
  private final CodeMapping codes;
  private final Function<Throwable, @Nullable StatusException> ownHandler;
  private final AtomicReference<@Nullable Object> last = new AtomicReference<>();
  private volatile boolean innerIsAnswering;

  CallFailures(
      ServerCall<?, ?> call,
      Metadata headers,
      Mishap mishap,
      CodeMapping codes,
      Function<Throwable, @Nullable StatusException> ownHandler) {
    this.call = call;
    this.headers = headers;
    this.mishap = mishap;
    this.codes = codes;
    this.ownHandler = ownHandler;
  }

  /** Returns the answer of the application's handler, added to these trailers, or null. */
  @Nullable Answer askOwnHandler(Throwable thrown, Metadata trailers) {
    try {
      StatusException given = ownHandler.apply(thrown);
      if (given != null) {
        trailers.merge(StatusExceptions.trailersOf(given));
        return new Answer(given.getStatus(), trailers);
      }
    } catch (Throwable e) {
      if (e != thrown) {
        mishap.report(e);
      }
    }
    return null;
  }

  /** Whether the status that closes the call is the answer of an interceptor further in. */
  boolean innerIsAnswering() {
    return innerIsAnswering;
  }

  /** Tells the interceptors further out, so that they do not take this answer for a failure. */
  void setAnswering(boolean answering) {
    for (CallFailures outer = outer(); outer != null; outer = outer.outer()) {
      outer.innerIsAnswering = answering;
    }
  }

  /**
   * Logs the failure that ends the call, and returns its answer.
   *
   * @param chosen the answer that the service threw, if it did
   * @param trailers those that inner interceptors have added
   */
  Answer answer(Throwable thrown, @Nullable Answer chosen, Metadata trailers) {
    last.set(identity(thrown));
    CallerLeft left = CallerLeft.behind(thrown, call, context);
    CallChannel channel = new CallChannel(call, headers, chosen, true);
    Outcome outcome = handle(left != null ? left : thrown, channel);
    Answer answer;
    if (chosen != null) {
      answer = AnswerWriter.thatFits(chosen);
    } else {
      Status.Code code =
          left != null
              ? left.code()
              : codes().choose(outcome, channel.classified(), StatusExceptions.unwrap(thrown));
      String service = call.getMethodDescriptor().getServiceName();
      answer = AnswerWriter.of(outcome, code, service, trailers, channel.retryForbidden());
    }
    // gRPC never sends a cause. Outer interceptors, such as a tracer's, record it. But Spring's
    // would take UNKNOWN with a cause for an exception that is still to be answered.
    boolean unknown = answer.status().getCode() == Status.Code.UNKNOWN;
    return new Answer(
        answer.status().withCause(unknown ? null : channel.forTracer()), answer.trailers());
  }

  /** Spring Boot's interceptors have no codes, and use those of one that the user put outside. */
  private CodeMapping codes() {
    CallFailures outer = outer();
    return outer != null && codes.equals(CodeMapping.BY_STATUS) ? outer.codes() : codes;
  }

  private @Nullable CallFailures outer() {
    return call.getAttributes().get(OUTER);
  }

  /** Logs a failure that came too late for an answer, unless it is the last one again. */
  void logOnly(Throwable thrown, @Nullable Answer chosen) {
    Object identity = identity(thrown);
    if (last.getAndSet(identity) != identity) {
      CallerLeft left = CallerLeft.behind(thrown, call, context);
      handle(left != null ? left : thrown, new CallChannel(call, headers, chosen, false));
    }
  }

  /** On a thread that has no gRPC context, handlers get the call's. */
  private Outcome handle(Throwable thrown, CallChannel channel) {
    if (Context.current() != Context.ROOT) {
      return mishap.handle(thrown, channel);
    }
    Context before = context.attach();
    try {
      return mishap.handle(thrown, channel);
    } finally {
      context.detach(before);
    }
  }

  /** {@code onError} passes on only an exception's status, so that identifies it, if it has one. */
  private static Object identity(Throwable thrown) {
    Status status = StatusExceptions.statusOf(StatusExceptions.withStatus(thrown));
    return status != null ? status : StatusExceptions.unwrap(thrown);
  }
}
