package dev.mishap.grpc;

import io.grpc.Attributes;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Closes a call once, with the service's own status or with the answer to its first failure.
 *
 * <p>A {@code ServerCall} is not thread-safe, and one thread may fail while another is sending. A
 * lock around the transport could deadlock with the service's own. So those who use the call are
 * counted, and the last to leave sends the answer.
 */
final class GuardedCall<Q, R> extends SimpleForwardingServerCall<Q, R> {
  /** The service has closed the call. What it does next is between it and gRPC. */
  private static final int CLOSED = 1 << 30;

  /** A failure has taken the call. The service may not know, so what it still sends is dropped. */
  private static final int TAKEN = 1 << 29;

  /** The bits that count the threads which are using the call. */
  private static final int USERS = TAKEN - 1;

  private final CallFailures failures;
  private final AtomicInteger state = new AtomicInteger();

  /** Published by the write to {@code state} that follows it. */
  private @Nullable Answer answer;

  GuardedCall(ServerCall<Q, R> call, CallFailures failures) {
    super(call);
    this.failures = failures;
  }

  @Override
  public Attributes getAttributes() {
    return super.getAttributes().toBuilder().set(CallFailures.OUTER, failures).build();
  }

  @Override
  public void sendHeaders(Metadata responseHeaders) {
    if (enter(TAKEN, 0)) {
      try {
        super.sendHeaders(responseHeaders);
      } finally {
        leave();
      }
    }
  }

  @Override
  public void sendMessage(R message) {
    if (enter(TAKEN, 0)) {
      try {
        super.sendMessage(message);
      } finally {
        leave();
      }
    }
  }

  @Override
  public void close(Status status, Metadata trailers) {
    if (!status.isOk() && !failures.innerIsAnswering()) {
      if (StatusOrigin.isReceived(status, trailers)) {
        fail(status.asRuntimeException(trailers), null, new Metadata());
        return;
      }
      Throwable plain = StatusOrigin.plainException(status);
      if (plain != null) {
        fail(plain, failures.askOwnHandler(plain, trailers), trailers);
        return;
      }
    }
    int before = state.getAndUpdate(now -> now | CLOSED);
    if ((before & TAKEN) == 0) {
      try {
        super.close(status, trailers);
      } catch (Throwable thrown) {
        // The call may still be open, and then this exception needs an answer.
        if ((before & CLOSED) == 0) {
          state.getAndUpdate(now -> now & ~CLOSED);
        }
        throw thrown;
      }
    }
  }

  /**
   * Handles what the service threw. If the call refuses to be closed, that exception is thrown on,
   * so that gRPC ends the stream itself and the caller does not wait.
   */
  void threw(Throwable thrown, boolean starting) {
    Answer given = failures.askOwnHandler(thrown, new Metadata());
    fail(thrown, given != null ? given : StatusOrigin.chosen(thrown, starting), new Metadata());
  }

  /** Handles what the service threw when it was told that the call is over. */
  void threwAtEnd(Throwable thrown) {
    failures.logOnly(thrown, StatusOrigin.chosen(thrown, false));
  }

  private void fail(Throwable thrown, @Nullable Answer chosen, Metadata trailers) {
    if (!enter(TAKEN | CLOSED, TAKEN)) {
      failures.logOnly(thrown, chosen);
      return;
    }
    try {
      answer = failures.answer(thrown, chosen, trailers);
    } finally {
      leave();
    }
  }

  private boolean enter(int unless, int mark) {
    while (true) {
      int now = state.get();
      if ((now & unless) != 0) {
        return false;
      }
      if (state.compareAndSet(now, (now | mark) + 1)) {
        return true;
      }
    }
  }

  private void leave() {
    if ((state.decrementAndGet() & (TAKEN | USERS)) == TAKEN) {
      // There is no answer only if memory or stack ran out while it was made.
      Answer given = answer != null ? answer : new Answer(Status.INTERNAL, new Metadata());
      failures.setAnswering(true);
      try {
        super.close(given.status(), given.trailers());
      } finally {
        failures.setAnswering(false);
      }
    }
  }
}
