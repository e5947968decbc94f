package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.call;
import static dev.mishap.grpc.Rig.get;
import static dev.mishap.grpc.Rig.metadata;
import static dev.mishap.grpc.Rig.plain;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.grpc.Rig.Reply;
import dev.mishap.grpc.Rig.Service;
import dev.mishap.testing.LogCapture;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerCall;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Calls that do not fail, and statuses that the service chose, with and without the interceptor.
 */
class UnchangedTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final Rig rig = new Rig();

  static List<MethodType> types() {
    return Rig.TYPES;
  }

  private static final Map<String, Status> CHOSEN =
      Map.of(
          "bare", Status.NOT_FOUND,
          "described", Status.ALREADY_EXISTS.withDescription("Caf\u00e9 100%"),
          "caused", Status.INTERNAL.withCause(new IOException()),
          "unknown", Status.UNKNOWN,
          "unknown with words", Status.UNKNOWN.withDescription("Mine").withCause(new IOException()),
          "like gRPC's", Status.UNAVAILABLE.withDescription("channel closed"),
          "cancelled", Status.CANCELLED);

  /** Ends each call at its half-close, so that the order of callbacks does not depend on timing. */
  private ServerCall.Listener<String> script(ServerCall<String, String> call, Metadata headers) {
    String way = headers.get(Rig.key("way"));
    call.request(10);
    return new ServerCall.Listener<>() {
      private final List<String> requests = new ArrayList<>();

      @Override
      public void onMessage(String message) {
        requests.add(message);
      }

      @Override
      public void onHalfClose() {
        if (way.equals("other thread")) {
          get(rig.threads.submit(this::answer));
        } else if (CHOSEN.containsKey(way)) {
          call.close(CHOSEN.get(way), metadata("x-own", "1", "x-own", "2"));
        } else {
          answer();
        }
      }

      private void answer() {
        call.setCompression(way.equals("gzip") ? "gzip" : "identity");
        call.sendHeaders(
            metadata("x-security", call.getSecurityLevel() + " " + call.isCancelled()));
        call.sendMessage(String.join("+", requests));
        if (!call.getMethodDescriptor().getType().serverSendsOneMessage()) {
          call.sendMessage("more");
        }
        call.close(Status.OK, metadata("x-count", "" + requests.size()));
      }
    };
  }

  private List<String> transcript(MethodType type, ServerInterceptor between) {
    Spy inner = new Spy();
    Channel channel = rig.serveCalls(this::script, inner, between);
    List<String> transcript = new ArrayList<>();
    for (String way :
        Stream.concat(Stream.of("plain", "gzip", "other thread"), CHOSEN.keySet().stream())
            .toList()) {
      Rig.Call call =
          new Rig.Call(channel, type, CallOptions.DEFAULT, metadata("way", way)).send("a");
      Reply reply = (type.clientSendsOneMessage() ? call : call.send("b", "c")).halfClose().reply();
      inner.awaitEnds(1);
      // When the transport is ready is up to the transport.
      transcript.add(
          reply
              + " "
              + inner.events.contains("onReady")
              + " "
              + inner.events.stream().filter(event -> !event.equals("onReady")).toList());
      inner.events.clear();
    }
    return transcript;
  }

  @ParameterizedTest
  @MethodSource("types")
  void callerAndServiceSeeTheSame(MethodType type) {
    List<String> without = transcript(type, new Spy());
    assertThat(without.get(0)).contains("code=OK", "x-count", "onHalfClose, onComplete");
    assertThat(transcript(type, plain())).isEqualTo(without);
    assertThat(log.events()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("types")
  void stubsAnswerTheSame(MethodType type) {
    for (Status status : List.of(Status.OK, CHOSEN.get("described"), CHOSEN.get("caused"))) {
      Service service =
          (in, out) -> {
            out.onNext(in);
            if (status.isOk()) {
              out.onCompleted();
            } else {
              out.onError(status.asRuntimeException(metadata("x-own", "1")));
            }
          };
      Reply without = call(rig.serve(service), type);
      assertThat(without.code()).isEqualTo(status.getCode());
      Reply with = call(rig.serve(service, plain()), type);
      assertThat(with.status() + " " + with.trailers())
          .isEqualTo(without.status() + " " + without.trailers());
    }
    assertThat(log.events()).isEmpty();
  }

  @Test
  void clientInterceptorLeavesASuccessAlone() {
    Channel channel = rig.serveCalls(this::script);
    Channel marked = ClientInterceptors.intercept(channel, MishapInterceptor.forClients());
    assertThat(call(marked, metadata("way", "plain")))
        .hasToString(call(channel, metadata("way", "plain")).toString());
  }
}
