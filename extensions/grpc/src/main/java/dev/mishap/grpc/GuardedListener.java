package dev.mishap.grpc;

import dev.mishap.Mishap;
import dev.mishap.Registration;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.ServerCall;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Catches what a service's listener throws. One that has thrown is told only how the call ended, so
 * that it frees what it holds, but does not commit an upload of which it lost a part.
 */
final class GuardedListener<Q> extends SimpleForwardingServerCallListener<Q> {
  private final GuardedCall<Q, ?> call;
  private final Mishap mishap;

  /** gRPC runs one callback at a time, and each sees what the last one wrote. */
  private boolean failed;

  GuardedListener(ServerCall.Listener<Q> listener, GuardedCall<Q, ?> call, Mishap mishap) {
    super(listener);
    this.call = call;
    this.mishap = mishap;
  }

  @Override
  public void onMessage(Q message) {
    during(ServerCall.Listener::onMessage, message);
  }

  @Override
  public void onHalfClose() {
    during((listener, unused) -> listener.onHalfClose(), this);
  }

  @Override
  public void onReady() {
    during((listener, unused) -> listener.onReady(), this);
  }

  // A method reference would not link on a version of gRPC that has no onEvent.
  @Override
  public void onEvent(Object event) {
    during((listener, given) -> listener.onEvent(given), event);
  }

  @Override
  public void onCancel() {
    atEnd(ServerCall.Listener::onCancel);
  }

  @Override
  public void onComplete() {
    atEnd(ServerCall.Listener::onComplete);
  }

  /** Takes the argument apart from the callback, so that no lambda is allocated for a message. */
  private <A> void during(BiConsumer<ServerCall.Listener<Q>, A> callback, A argument) {
    if (failed) {
      return;
    }
    try (Registration work = mishap.begin()) {
      try {
        callback.accept(delegate(), argument);
      } catch (Throwable thrown) {
        failed = true;
        call.threw(thrown, false);
      }
    }
  }

  private void atEnd(Consumer<ServerCall.Listener<Q>> callback) {
    try (Registration work = mishap.begin()) {
      try {
        callback.accept(delegate());
      } catch (Throwable thrown) {
        call.threwAtEnd(thrown);
      }
    }
  }
}
