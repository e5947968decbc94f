package dev.mishap.grpc;

import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Notes what passes its place among the interceptors. A callback is noted when it has returned. */
final class Spy implements ServerInterceptor {
  final List<String> events = new CopyOnWriteArrayList<>();
  final List<Status> closes = new CopyOnWriteArrayList<>();
  private final Consumer<String> before;

  Spy() {
    this(event -> {});
  }

  /** Takes an action that is run before each event is passed on, and may throw. */
  Spy(Consumer<String> before) {
    this.before = before;
  }

  void awaitEnds(int calls) {
    Rig.await(
        () ->
            events.stream().filter(event -> event.matches("onCancel|onComplete")).count() >= calls);
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    before.accept("startCall");
    ServerCall<Q, R> watched =
        new SimpleForwardingServerCall<>(call) {
          @Override
          public void sendMessage(R message) {
            pass("sendMessage", () -> super.sendMessage(message));
          }

          @Override
          public void close(Status status, Metadata trailers) {
            closes.add(status);
            pass("close", () -> super.close(status, trailers));
          }
        };
    return new SimpleForwardingServerCallListener<>(next.startCall(watched, headers)) {
      @Override
      public void onMessage(Q message) {
        pass("onMessage", () -> super.onMessage(message));
      }

      @Override
      public void onHalfClose() {
        pass("onHalfClose", super::onHalfClose);
      }

      @Override
      public void onReady() {
        pass("onReady", super::onReady);
      }

      @Override
      public void onEvent(Object event) {
        pass("onEvent", () -> super.onEvent(event));
      }

      @Override
      public void onCancel() {
        pass("onCancel", super::onCancel);
      }

      @Override
      public void onComplete() {
        pass("onComplete", super::onComplete);
      }
    };
  }

  private void pass(String event, Runnable action) {
    try {
      before.accept(event);
      action.run();
    } finally {
      events.add(event);
    }
  }
}
