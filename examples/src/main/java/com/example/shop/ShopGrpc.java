package com.example.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Mishap;
import dev.mishap.grpc.MishapInterceptor;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** The gRPC port on loopback, and a client. Its messages are plain text, so it needs no protoc. */
final class ShopGrpc implements AutoCloseable {
  private static final MethodDescriptor<String, String> PERFORM =
      MethodDescriptor.newBuilder(new Text(), new Text())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("shop.Shop/Perform")
          .build();

  private final Server server;
  private final ManagedChannel channel;

  ShopGrpc(Mishap mishap) throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(
                ServerServiceDefinition.builder("shop.Shop")
                    .addMethod(PERFORM, ServerCalls.asyncUnaryCall(ShopGrpc::perform))
                    .build())
            .intercept(new MishapInterceptor(mishap))
            .build()
            .start();
    channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0)).usePlaintext().build();
  }

  String call(String action) {
    return ClientCalls.blockingUnaryCall(channel, PERFORM, CallOptions.DEFAULT, action);
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.shutdownNow();
  }

  private static void perform(String action, StreamObserver<String> response) {
    try {
      response.onNext(new Shop().perform(action));
      response.onCompleted();
    } catch (IOException e) {
      response.onError(e);
    }
  }

  private static final class Text implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String value) {
      return new ByteArrayInputStream(value.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream stream) {
      try {
        return new String(stream.readAllBytes(), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
