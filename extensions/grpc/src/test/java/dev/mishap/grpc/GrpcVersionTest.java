package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.call;
import static dev.mishap.grpc.Rig.method;
import static dev.mishap.grpc.Rig.plain;
import static io.grpc.MethodDescriptor.MethodType.UNARY;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.grpc.internal.vendor.grpcjava.ClientPhrases;
import dev.mishap.testing.ChildJvm;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.internal.GrpcUtil;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What Mishap knows of gRPC's insides, and what happens on a version that has changed them. */
class GrpcVersionTest {
  /** In each description, a bar ends the part that is a constant in gRPC's classes. */
  private static final String DESCRIPTIONS =
      """
      NameResolver returned |no usable address
      Channel shutdownNow invoked|
      Subchannel shutdown invoked|
      Network closed for unknown reason|
      Connection closed after GOAWAY|
      Keepalive failed. The connection is likely gone|
      Failed ALPN negotiation: |no protocol
      Abrupt GOAWAY closed |sent stream
      RST_STREAM closed stream|
      HTTP/2 error code: |PROTOCOL_ERROR
      HTTP status code |502\\ninvalid content-type: text/html
      missing GRPC status|
      Received unexpected EOS on |empty DATA frame
      gRPC message exceeds maximum size|
      ClientCall started after |its deadline
      Failed to read message.|
      No value received for unary call|
      More than one value received for unary|
      Panic! This is a bug!|
      io exception|
      unresolved address|
      Thread interrupted|
      Unable to resolve host |ledger
      """;

  @Test
  void clientStillUsesTheWordsThatMishapKnows() throws Exception {
    StringBuilder classes = new StringBuilder();
    for (Class<?> part : List.of(GrpcUtil.class, ClientCalls.class, NettyChannelBuilder.class)) {
      entries(part).values().forEach(classes::append);
    }

    for (String line : DESCRIPTIONS.lines().toList()) {
      String description = line.replace("|", "").replace("\\n", "\n");
      assertThat(classes.indexOf(line.substring(0, line.indexOf('|')))).as(line).isNotNegative();
      assertThat(
              ClientPhrases.describe(
                  Status.UNAVAILABLE.withDescription(description).withCause(new IOException())))
          .as(line)
          .isTrue();
    }
  }

  @Test
  void onAChangedVersionAProxyFailsSafelyAndOnlyMarkedChannelsAreKnown(@TempDir Path folder)
      throws Exception {
    Path jar = folder.resolve("changed.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (Map.Entry<String, String> entry : entries(GrpcUtil.class).entrySet()) {
        out.putNextEntry(new ZipEntry(changed(entry.getKey())));
        out.write(changed(entry.getValue()).getBytes(ISO_8859_1));
      }
    }

    String out =
        new ChildJvm(GrpcVersionTest.class).without("grpc-core").withClassPath(jar).run().out();

    assertThat(out)
        .contains("proxy 0 INTERNAL", "proxy 1 INTERNAL")
        .containsOnlyOnce("will answer INTERNAL instead")
        .contains("unmarked DEADLINE_EXCEEDED", "\nmarked INTERNAL");
  }

  /** Renames a class and rewords a status. The lengths stay, as a class file needs. */
  private static String changed(String text) {
    return text.replace("ClientCallImpl", "ClientCallCore")
        .replace("ClientCall started after", "ClientCall created after");
  }

  public static void main(String[] args) {
    try (Rig rig = new Rig()) {
      Channel other = rig.serve((in, out) -> out.onError(Status.NOT_FOUND.asException()));
      for (int i = 0; i < 2; i++) {
        Channel proxy = rig.serveCalls((call, headers) -> forward(call, other), plain());
        System.out.println("proxy " + i + " " + call(proxy).code());
      }
      Channel marked = ClientInterceptors.intercept(other, MishapInterceptor.forClients());
      System.out.println("unmarked " + call(rig.serve(tooLate(other), plain())).code());
      System.out.println("marked " + call(rig.serve(tooLate(marked), plain())).code());
    }
  }

  private static ServerCall.Listener<String> forward(ServerCall<?, ?> call, Channel other) {
    ClientCall<String, String> onward = other.newCall(method(UNARY), CallOptions.DEFAULT);
    onward.start(
        new ClientCall.Listener<>() {
          @Override
          public void onClose(Status status, Metadata trailers) {
            call.close(status, trailers);
          }
        },
        new Metadata());
    onward.sendMessage("7");
    onward.halfClose();
    return new ServerCall.Listener<>() {};
  }

  private static Rig.Service tooLate(Channel other) {
    return (in, out) -> {
      try {
        CallOptions past = CallOptions.DEFAULT.withDeadlineAfter(-1, TimeUnit.SECONDS);
        ClientCalls.blockingUnaryCall(other, method(UNARY), past, in);
      } catch (StatusRuntimeException e) {
        out.onError(e);
      }
    };
  }

  /** Returns the files in a class's jar, with one character for each byte. */
  private static Map<String, String> entries(Class<?> member)
      throws IOException, URISyntaxException {
    Path path = Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
    Map<String, String> entries = new LinkedHashMap<>();
    try (ZipFile jar = new ZipFile(path.toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        entries.put(
            entry.getName(), new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1));
      }
    }
    return entries;
  }
}
