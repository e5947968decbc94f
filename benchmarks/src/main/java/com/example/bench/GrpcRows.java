package com.example.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.testing.Fixtures;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.io.File;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Unary calls a second, 32 at a time on one connection, against a server in a JVM of its own. */
final class GrpcRows {
  private static final byte[] ORDER = "{\"order\":7}".getBytes(UTF_8);

  private GrpcRows() {}

  static void run() throws Exception {
    int port = Fixtures.freePort();
    ProcessBuilder command =
        Comparison.java(ClassPaths.OWN, GrpcApp.class, "" + port)
            .redirectErrorStream(true)
            .redirectOutput(new File("target/server-" + port + ".out"));
    command.command().addAll(1, List.of("-Xms512m", "-Xmx512m"));
    Process server = command.start();
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .usePlaintext()
            .directExecutor()
            .build();
    try {
      CallOptions patient =
          CallOptions.DEFAULT.withWaitForReady().withDeadlineAfter(1, TimeUnit.MINUTES);
      byte[] echoed =
          ClientCalls.blockingUnaryCall(channel, GrpcApp.echo("mishap"), patient, ORDER);
      if (!Arrays.equals(echoed, ORDER)) {
        throw new IllegalStateException("The server gave " + new String(echoed, UTF_8));
      }
      new Comparison("Success on gRPC, against no interceptor", "/s", "at least 0.98x", 14, 24)
          .run(() -> load(channel, "mishap"), () -> load(channel, "bare"));
    } finally {
      channel.shutdownNow();
      server.destroyForcibly().onExit().join();
    }
  }

  private static double load(ManagedChannel channel, String service) throws Exception {
    long start = System.nanoTime();
    List<Caller> callers = new ArrayList<>();
    for (int i = 0; i < 32; i++) {
      Caller caller = new Caller(channel, GrpcApp.echo(service), start + 1_000_000_000L);
      callers.add(caller);
      caller.call();
    }
    long calls = 0;
    for (Caller caller : callers) {
      calls += caller.total.get(1, TimeUnit.MINUTES);
    }
    return calls * 1e9 / (System.nanoTime() - start);
  }

  /** Makes one call after another until the time is up. */
  private static final class Caller implements StreamObserver<byte[]> {
    private final CompletableFuture<Long> total = new CompletableFuture<>();
    private final ManagedChannel channel;
    private final MethodDescriptor<byte[], byte[]> method;
    private final long end;
    private long calls;

    Caller(ManagedChannel channel, MethodDescriptor<byte[], byte[]> method, long end) {
      this.channel = channel;
      this.method = method;
      this.end = end;
    }

    void call() {
      ClientCalls.asyncUnaryCall(channel.newCall(method, CallOptions.DEFAULT), ORDER, this);
    }

    @Override
    public void onNext(byte[] response) {
      calls++;
    }

    @Override
    public void onError(Throwable thrown) {
      total.completeExceptionally(thrown);
    }

    @Override
    public void onCompleted() {
      if (System.nanoTime() - end < 0) {
        call();
      } else {
        total.complete(calls);
      }
    }
  }
}
