package dev.mishap.grpc;

import dev.mishap.Mishap;
import dev.mishap.Registration;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.ServerCall;

/**
 * Catches what a service's listener throws. One that has thrown is told only how the call ended, so
 * that it frees what it holds, but does not commit an upload of which it lost a part.
 */
final class GuardedListener<Q> extends SimpleForwardingServerCallListener<Q> {
  private interface Callback<Q, A> {
    void call(ServerCall.Listener<Q> listener, A argument);
  }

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
    atEnd(true);
  }

  @Override
  public void onComplete() {
    atEnd(false);
  }

  /** Takes the argument apart from the callback, so that no lambda is allocated for a message. */
  private <A> void during(Callback<Q, A> callback, A argument) {
    if (failed) {
      return;
    }
    try (Registration work = mishap.begin()) {
      try {
        callback.call(delegate(), argument);
      } catch (Throwable thrown) {
        failed = true;
        call.threw(thrown, false);
      }
    }
  }

  private void atEnd(boolean cancelled) {
    try (Registration work = mishap.begin()) {
      try {
        if (cancelled) {
          delegate().onCancel();
        } else {
          delegate().onComplete();
        }
      } catch (Throwable thrown) {
        call.threwAtEnd(thrown);
      }
    }
  }
}
