package dev.mishap.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.mishap.Mishap;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.Server;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Netty servers on loopback, and clients for them. All have ended when a test is over. */
final class Rig implements AfterEachCallback, AutoCloseable {
  static final List<MethodType> TYPES =
      List.of(
          MethodType.UNARY,
          MethodType.SERVER_STREAMING,
          MethodType.CLIENT_STREAMING,
          MethodType.BIDI_STREAMING);

  static final MethodDescriptor.Marshaller<String> TEXT =
      new MethodDescriptor.Marshaller<>() {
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
      };

  /** What a service does with each request. It may throw anything. */
  interface Service {
    void serve(String request, ServerCallStreamObserver<String> out) throws Throwable;
  }

  /** All that a client got. */
  record Reply(Metadata headers, List<String> messages, Status status, Metadata trailers) {
    Status.Code code() {
      return status.getCode();
    }

    String description() {
      return status.getDescription();
    }

    String trailer(String name) {
      return trailers.get(key(name));
    }

    String id() {
      return trailer("incident-id");
    }

    com.google.rpc.Status details() {
      return StatusProto.fromStatusAndTrailers(status, trailers);
    }

    String everything() {
      return this + " " + details();
    }
  }

  /** A call in progress. */
  static final class Call extends ClientCall.Listener<String> {
    final ClientCall<String, String> client;
    final List<String> messages = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Reply> reply = new CompletableFuture<>();
    private Metadata headers;

    Call(Channel channel, MethodType type, CallOptions options, Metadata metadata) {
      client = channel.newCall(method(type), options);
      client.start(this, metadata);
      client.request(Integer.MAX_VALUE);
    }

    Call send(String... requests) {
      for (String request : requests) {
        client.sendMessage(request);
      }
      return this;
    }

    Call halfClose() {
      client.halfClose();
      return this;
    }

    Reply reply() {
      return get(reply);
    }

    @Override
    public void onHeaders(Metadata received) {
      headers = received;
    }

    @Override
    public void onMessage(String message) {
      messages.add(message);
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      reply.complete(new Reply(headers, List.copyOf(messages), status, trailers));
    }
  }

  /** Runs the servers' callbacks, and whatever a service does on another thread. */
  final ExecutorService threads = Executors.newCachedThreadPool();

  /** What the clients that are made from now on are configured with, such as a retry policy. */
  Map<String, ?> serviceConfig;

  private final List<Server> servers = new ArrayList<>();
  private final List<ManagedChannel> channels = new ArrayList<>();

  static MethodDescriptor<String, String> method(MethodType type) {
    return MethodDescriptor.newBuilder(TEXT, TEXT)
        .setType(type)
        .setFullMethodName("shop.Orders/" + type)
        .build();
  }

  static Metadata.Key<String> key(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }

  static Metadata metadata(String... namesAndValues) {
    Metadata metadata = new Metadata();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      metadata.put(key(namesAndValues[i]), namesAndValues[i + 1]);
    }
    return metadata;
  }

  static MishapInterceptor plain() {
    return new MishapInterceptor(Mishap.create());
  }

  static Service throwing(Throwable thrown) {
    return (request, out) -> {
      throw thrown;
    };
  }

  /** Returns a handler for all four types of call, made of gRPC's own stubs. */
  static ServerCallHandler<String, String> handler(Service service) {
    return (call, headers) -> {
      ServerCallHandler<String, String> stub =
          switch (call.getMethodDescriptor().getType()) {
            case UNARY -> ServerCalls.asyncUnaryCall((in, out) -> run(service, in, out));
            case SERVER_STREAMING ->
                ServerCalls.asyncServerStreamingCall((in, out) -> run(service, in, out));
            case CLIENT_STREAMING ->
                ServerCalls.asyncClientStreamingCall(out -> each(service, out));
            default -> ServerCalls.asyncBidiStreamingCall(out -> each(service, out));
          };
      return stub.startCall(call, headers);
    };
  }

  Channel serve(Service service, ServerInterceptor... innermostFirst) {
    return serveCalls(handler(service), innermostFirst);
  }

  Channel serveCalls(
      ServerCallHandler<String, String> handler, ServerInterceptor... innermostFirst) {
    ServerServiceDefinition.Builder service = ServerServiceDefinition.builder("shop.Orders");
    TYPES.forEach(type -> service.addMethod(method(type), handler));
    return serveDefinition(service.build(), innermostFirst);
  }

  Channel serveDefinition(ServerServiceDefinition service, ServerInterceptor... innermostFirst) {
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .executor(threads)
            .addService(service);
    List.of(innermostFirst).forEach(builder::intercept);
    try {
      Server server = builder.build().start();
      servers.add(server);
      return connect(server.getPort());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Channel connect(int port) {
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .defaultServiceConfig(serviceConfig)
            .usePlaintext()
            .build();
    channels.add(channel);
    return channel;
  }

  static Call start(Channel channel, MethodType type) {
    return new Call(channel, type, CallOptions.DEFAULT, new Metadata());
  }

  static Reply call(Channel channel) {
    return call(channel, MethodType.UNARY);
  }

  static Reply call(Channel channel, MethodType type) {
    return start(channel, type).send("7").halfClose().reply();
  }

  static Reply call(Channel channel, Metadata metadata) {
    return new Call(channel, MethodType.UNARY, CallOptions.DEFAULT, metadata)
        .send("7")
        .halfClose()
        .reply();
  }

  static Reply ask(Channel channel, String request) {
    return start(channel, MethodType.UNARY).send(request).halfClose().reply();
  }

  static <T> T get(Future<T> future) {
    try {
      return future.get(60, SECONDS);
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  static void await(Callable<Boolean> condition) {
    Awaitility.await()
        .dontCatchUncaughtExceptions()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(2))
        .atMost(Duration.ofSeconds(60))
        .until(condition);
  }

  @SuppressWarnings("unchecked")
  static <T extends Throwable> RuntimeException sneak(Throwable thrown) throws T {
    throw (T) thrown;
  }

  @Override
  public void afterEach(ExtensionContext test) {
    close();
  }

  /** Returns when no callback is running or to come, so that the log is complete. */
  @Override
  public void close() {
    channels.forEach(ManagedChannel::shutdownNow);
    servers.forEach(Server::shutdownNow);
    await(() -> servers.stream().allMatch(Server::isTerminated));
    threads.shutdown();
    await(threads::isTerminated);
  }

  private static void run(Service service, String request, StreamObserver<String> out) {
    try {
      service.serve(request, (ServerCallStreamObserver<String>) out);
    } catch (Throwable thrown) {
      throw sneak(thrown);
    }
  }

  private static StreamObserver<String> each(Service service, StreamObserver<String> out) {
    return new StreamObserver<>() {
      @Override
      public void onNext(String request) {
        run(service, request, out);
      }

      @Override
      public void onError(Throwable thrown) {}

      @Override
      public void onCompleted() {}
    };
  }
}
