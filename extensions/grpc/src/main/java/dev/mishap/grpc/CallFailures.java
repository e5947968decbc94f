package dev.mishap.grpc;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Mishap;
import dev.mishap.Outcome;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Takes the failures of one call to Mishap. It is made by the first of them. */
final class CallFailures {
  private final ServerCall<?, ?> call;
  private final Metadata headers;
  private final Context context;
  private final Mishap mishap;
  private final Codes codes;
  private final AtomicReference<@Nullable Object> last = new AtomicReference<>();

  CallFailures(
      ServerCall<?, ?> call, Metadata headers, Context context, Mishap mishap, Codes codes) {
    this.call = call;
    this.headers = headers;
    this.context = context;
    this.mishap = mishap;
    this.codes = codes;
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
      answer = Answers.thatFits(chosen);
    } else {
      Status.Code code =
          left != null
              ? left.code()
              : codes().choose(outcome, channel.classified(), Causes.unwrap(thrown));
      answer = Answers.of(outcome, code, call.getMethodDescriptor().getServiceName(), trailers);
    }
    // gRPC never sends a cause. Outer interceptors, such as a tracer's, record it. But Spring's
    // would take UNKNOWN with a cause for an exception that is still to be answered.
    boolean unknown = answer.status().getCode() == Status.Code.UNKNOWN;
    return new Answer(
        answer.status().withCause(unknown ? null : channel.forTracer()), answer.trailers());
  }

  /** The starter's interceptors lie inside one that the user added to the server, with codes. */
  private Codes codes() {
    return codes == Codes.BY_STATUS
        ? requireNonNullElse(call.getAttributes().get(Codes.OUTER), codes)
        : codes;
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

  /** Of an exception that has a status, {@code onError} passes on only that. */
  private static Object identity(Throwable thrown) {
    Status status = Causes.statusOf(Causes.withStatus(thrown));
    return status != null ? status : Causes.unwrap(thrown);
  }
}
