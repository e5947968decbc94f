package dev.mishap.grpc;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;

/**
 * Marks trailers as coming from another service, by the content type. No service puts that in its
 * own trailers. A failure before the first message has it already, because gRPC sends its headers
 * and trailers as one block. This interceptor adds it to the other failures.
 */
final class ReceivedStatusMarker implements ClientInterceptor {
  private static final Metadata.Key<String> CONTENT_TYPE =
      Metadata.Key.of("content-type", Metadata.ASCII_STRING_MARSHALLER);

  static boolean isOn(Metadata trailers) {
    return trailers.containsKey(CONTENT_TYPE);
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
      @Override
      public void start(Listener<R> listener, Metadata headers) {
        super.start(new Marking<>(listener), headers);
      }
    };
  }

  private static final class Marking<R> extends SimpleForwardingClientCallListener<R> {
    Marking(ClientCall.Listener<R> listener) {
      super(listener);
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      if (status.isOk() || isOn(trailers)) {
        super.onClose(status, trailers);
        return;
      }
      // In process, the trailers are the other service's own object.
      Metadata marked = new Metadata();
      marked.merge(trailers);
      marked.put(CONTENT_TYPE, "application/grpc");
      super.onClose(status, marked);
    }
  }
}
