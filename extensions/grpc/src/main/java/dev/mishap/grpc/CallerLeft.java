package dev.mishap.grpc;

import dev.mishap.port.CauseChain;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Stands for an exception that only says that the caller cancelled, or that its time ran out. */
final class CallerLeft extends Exception {
  private static final long serialVersionUID = 1L;

  private final Status.Code code;

  private CallerLeft(boolean expired, Throwable cause) {
    super(expired ? "The call's deadline passed" : "The call was cancelled", cause, false, false);
    this.code = expired ? Status.Code.DEADLINE_EXCEEDED : Status.Code.CANCELLED;
  }

  /** Returns null if the caller is still there, or if the exception is a failure in any case. */
  static @Nullable CallerLeft behind(Throwable thrown, ServerCall<?, ?> call, Context context) {
    // A call to another service inherits the deadline, and its timer may be the first to fire.
    Deadline deadline = context.getDeadline();
    boolean expired = deadline != null && deadline.isExpired();
    // The context of a call that completed is cancelled too, but without a cause.
    Throwable reason = context.cancellationCause();
    boolean completed = context.isCancelled() && reason == null;
    if (call.isCancelled() || reason != null || (expired && !completed)) {
      for (Throwable link : CauseChain.of(thrown)) {
        if (link == reason
            || isInterruption(link)
            || (expired && link instanceof TimeoutException)) {
          return new CallerLeft(expired, thrown);
        }
      }
    }
    return null;
  }

  Status.Code code() {
    return code;
  }

  private static boolean isInterruption(Throwable link) {
    Status status = StatusExceptions.statusOf(link);
    if (status != null) {
      return status.getCode() == Status.Code.CANCELLED
          || status.getCode() == Status.Code.DEADLINE_EXCEEDED;
    }
    return link instanceof CancellationException
        || link instanceof InterruptedException
        || link instanceof ClosedByInterruptException
        || (link instanceof InterruptedIOException && !(link instanceof SocketTimeoutException));
  }
}
