package com.example.bench;

import dev.mishap.Mishap;
import dev.mishap.grpc.MishapInterceptor;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** One echo service under two names: with the interceptor, and without. */
final class GrpcApp implements MethodDescriptor.Marshaller<byte[]> {
  public static void main(String[] args) throws Exception {
    Server server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(args[0])))
            .addService(
                ServerInterceptors.intercept(
                    service("mishap"), new MishapInterceptor(Mishap.create())))
            .addService(service("bare"))
            .build()
            .start();
    server.awaitTermination();
  }

  static MethodDescriptor<byte[], byte[]> echo(String service) {
    return MethodDescriptor.newBuilder(new GrpcApp(), new GrpcApp())
        .setType(MethodDescriptor.MethodType.UNARY)
        .setFullMethodName(service + "/Echo")
        .build();
  }

  @Override
  public InputStream stream(byte[] value) {
    return new ByteArrayInputStream(value);
  }

  @Override
  public byte[] parse(InputStream stream) {
    try {
      // readAllBytes would allocate 8 KiB, and hide what is being measured.
      return stream.readNBytes(stream.available());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ServerServiceDefinition service(String name) {
    return ServerServiceDefinition.builder(name)
        .addMethod(
            echo(name),
            ServerCalls.asyncUnaryCall(
                (request, response) -> {
                  response.onNext(request);
                  response.onCompleted();
                }))
        .build();
  }
}
