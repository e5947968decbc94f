package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.call;
import static dev.mishap.grpc.Rig.metadata;
import static dev.mishap.grpc.Rig.method;
import static dev.mishap.grpc.Rig.plain;
import static dev.mishap.grpc.Rig.throwing;
import static io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING;
import static io.grpc.MethodDescriptor.MethodType.UNARY;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import dev.mishap.Mishap;
import dev.mishap.grpc.Rig.Reply;
import dev.mishap.grpc.Rig.Service;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Whose status it is: this service's answer, or another service's failure. */
class OtherServicesTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final Rig rig = new Rig();

  private static final Status THEIRS = Status.NOT_FOUND.withDescription("No row in ledger_7");
  private static final Status OURS = Status.NOT_FOUND.withDescription("No order 7");

  /** The ways to call another service. Each throws what its stub gives it. */
  enum Stub {
    BLOCKING,
    CHECKED,
    ITERATOR,
    FUTURE,
    ASYNC;

    void call(Channel channel) throws Exception {
      CallOptions options = CallOptions.DEFAULT;
      switch (this) {
        case BLOCKING -> ClientCalls.blockingUnaryCall(channel, method(UNARY), options, "7");
        case CHECKED -> ClientCalls.blockingV2UnaryCall(channel, method(UNARY), options, "7");
        case ITERATOR ->
            ClientCalls.blockingServerStreamingCall(channel, method(SERVER_STREAMING), options, "7")
                .forEachRemaining(message -> {});
        case FUTURE ->
            ClientCalls.futureUnaryCall(channel.newCall(method(UNARY), options), "7").get();
        case ASYNC -> {
          CompletableFuture<Void> result = new CompletableFuture<>();
          callAsync(channel, result::completeExceptionally);
          result.join();
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void entryHasTheIdOfTheOtherServicesIncident(Stub stub) {
    Channel other = rig.serve(throwing(new IllegalStateException()), plain());
    Reply reply = call(rig.serve((request, out) -> stub.call(other), plain()));
    assertThat(log.messages()).hasSize(2);
    assertThat(log.messages().get(1))
        .contains(reply.id(), "upstreamIncident=" + Fixtures.idIn(log.messages().get(0)));
    assertThat(reply.everything()).doesNotContain(Fixtures.idIn(log.messages().get(0)));
  }

  @Test
  void idIsKeptWhenTheFailureIsPassedToOnError() {
    Channel other = rig.serve(throwing(new IllegalStateException()), plain());
    call(rig.serve((request, out) -> callAsync(other, out::onError), plain()));
    assertThat(log.messages().get(1))
        .contains("upstreamIncident=" + Fixtures.idIn(log.messages().get(0)));
  }

  @ParameterizedTest
  @CsvSource({
    "NOT_FOUND, UNAVAILABLE, 502 UPSTREAM_REJECTED, -1",
    "INTERNAL, UNAVAILABLE, 502 UPSTREAM_FAILED,",
    "DEADLINE_EXCEEDED, DEADLINE_EXCEEDED, 504 UPSTREAM_TIMEOUT,"
  })
  void clientsPresetAnswersForAnotherServicesStatusButNotForOurOwn(
      Code theirs, Code ours, String entry, String pushback) {
    Status status = theirs.toStatus().withDescription("ledger_7");
    Channel other = rig.serve((request, out) -> out.onError(status.asException()));
    MishapInterceptor preset =
        new MishapInterceptor(Mishap.builder().set("mishap.presets", "clients").build());
    Reply reply = call(rig.serve((request, out) -> Stub.BLOCKING.call(other), preset));
    assertThat(reply.code()).isEqualTo(ours);
    assertThat(reply.trailer("grpc-retry-pushback-ms")).isEqualTo(pushback);
    assertThat(reply.everything()).doesNotContain("ledger_7");
    assertThat(log.only().getFormattedMessage()).contains(entry);

    log.clear();
    assertThat(call(rig.serve(throwing(status.asException()), preset)).code()).isEqualTo(theirs);
    assertThat(log.only().getFormattedMessage()).doesNotContain("UPSTREAM");
  }

  private static void callAsync(Channel channel, Consumer<Throwable> onError) {
    ClientCalls.asyncUnaryCall(
        channel.newCall(method(UNARY), CallOptions.DEFAULT),
        "7",
        new StreamObserver<>() {
          @Override
          public void onNext(String value) {}

          @Override
          public void onError(Throwable thrown) {
            onError.accept(thrown);
          }

          @Override
          public void onCompleted() {}
        });
  }

  private Channel other(boolean afterAMessage) {
    return rig.serve(
        (in, out) -> {
          if (afterAMessage) {
            out.onNext("first");
          }
          out.onError(THEIRS.asException(metadata("x-shard", "ledger_7")));
        });
  }

  private static Service passing(Stub stub, Channel other) {
    return (in, out) -> {
      try {
        stub.call(other);
      } catch (Exception e) {
        out.onError(e);
      }
    };
  }

  private void assertOurFailure(Service service, String hidden) {
    log.clear();
    Reply reply = call(rig.serve(service, plain()), SERVER_STREAMING);
    assertThat(reply.code()).isEqualTo(Code.INTERNAL);
    assertThat(reply.everything()).doesNotContain(hidden);
    assertThat(log.only().getLevel()).isEqualTo(Level.ERROR);
    assertThat(log.text()).contains(reply.id(), hidden);
  }

  private static void assertOurAnswer(Reply reply) {
    assertThat(reply.code()).isEqualTo(Code.NOT_FOUND);
    assertThat(reply.description()).isEqualTo("No order 7");
    assertThat(reply.id()).isNull();
  }

  @ParameterizedTest
  @EnumSource(Stub.class)
  void thrownStatusOfAnotherServiceIsOurFailure(Stub stub) {
    for (Channel other : List.of(other(false), other(true))) {
      assertOurFailure((in, out) -> stub.call(other), "ledger_7");
    }
  }

  @ParameterizedTest
  @EnumSource(Stub.class)
  void statusOfAnotherServiceThatIsPassedToOnErrorIsOurFailure(Stub stub) {
    assertOurFailure(passing(stub, other(false)), "ledger_7");
    Channel marked = ClientInterceptors.intercept(other(true), MishapInterceptor.forClients());
    assertOurFailure(passing(stub, marked), "ledger_7");
  }

  @Test
  void statusThatAStubGivesStraightToOurObserverIsOurFailure() {
    Channel other = other(true);
    assertOurFailure(
        (in, out) ->
            ClientCalls.asyncServerStreamingCall(
                other.newCall(method(SERVER_STREAMING), CallOptions.DEFAULT), in, out),
        "ledger_7");
  }

  @Test
  void innerInterceptorsAnswerIsNotTakenForAnotherServices() {
    Channel other = other(true);
    Service service =
        (in, out) ->
            ClientCalls.asyncServerStreamingCall(
                other.newCall(method(SERVER_STREAMING), CallOptions.DEFAULT), in, out);

    Reply reply = call(rig.serve(service, plain(), new Spy(), plain(), plain()), SERVER_STREAMING);

    assertThat(reply.code()).isEqualTo(Code.INTERNAL);
    assertThat(log.only().getFormattedMessage()).contains(reply.id());
  }

  @Test
  void statusThatACallbackPassesOnIsOurFailure() {
    Channel other = other(false);
    assertOurFailure((in, out) -> callAsync(other, out::onError), "ledger_7");
  }

  @Test
  void statusThatRepeatsItsCauseIsOurFailure() {
    Channel other = other(true);
    assertOurFailure(
        (in, out) -> {
          try {
            Stub.BLOCKING.call(other);
          } catch (StatusRuntimeException e) {
            out.onError(e.getStatus().withCause(e).asException());
          }
        },
        "ledger_7");
  }

  @Test
  void serviceThatGaveNoAnswerIsOurFailure() throws IOException {
    // Bound and not listening, so that no other process can take the port.
    try (Socket held = new Socket()) {
      held.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      assertOurFailure(passing(Stub.BLOCKING, rig.connect(held.getLocalPort())), "io exception");
    }
    Channel silent = rig.serve((in, out) -> {});
    for (int millis : new int[] {-1, 1, 30}) {
      assertOurFailure(
          (in, out) -> {
            try {
              CallOptions soon =
                  CallOptions.DEFAULT.withDeadlineAfter(millis, TimeUnit.MILLISECONDS);
              ClientCalls.blockingUnaryCall(silent, method(UNARY), soon, in);
            } catch (StatusRuntimeException e) {
              out.onError(e);
            }
          },
          "StatusRuntimeException");
    }
  }

  @Test
  void ruleGivesAnotherServicesFailureItsMeaning() {
    Mishap mishap =
        Mishap.builder().on(StatusRuntimeException.class, rule -> rule.status(502)).build();
    Reply reply =
        call(rig.serve(passing(Stub.BLOCKING, other(false)), new MishapInterceptor(mishap)));
    assertThat(reply.code()).isEqualTo(Code.UNAVAILABLE);
  }

  @Test
  void serviceMayTranslateAnotherServicesFailure() {
    Channel other = other(false);
    Service service =
        (in, out) -> callAsync(other, e -> out.onError(OURS.withCause(e).asException()));
    assertOurAnswer(call(rig.serve(service, plain())));
    assertThat(log.events()).isEmpty();
  }

  @Test
  void proxyBelowTheStubsPassesStatusesOn() {
    Channel other = other(false);
    ServerCallHandler<String, String> proxy =
        (call, headers) -> {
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
        };
    assertThat(call(rig.serveCalls(proxy, plain())).description())
        .isEqualTo(THEIRS.getDescription());
    assertThat(log.events()).isEmpty();
  }

  @Test
  void thrownStatusOfOurOwnIsSentAsItIsAndLogged() {
    StatusRuntimeException own = OURS.asRuntimeException(metadata("x-order", "7"));
    for (Throwable thrown : List.of(own, new CompletionException(own))) {
      log.clear();
      Reply reply = call(rig.serve(throwing(thrown), plain(), plain()));
      assertOurAnswer(reply);
      assertThat(reply.trailer("x-order")).isEqualTo("7");
      assertThat(log.only().getLevel()).isEqualTo(Level.INFO);
    }
    assertThat(own.getTrailers().keys()).containsExactly("x-order");
  }

  @Test
  void thrownServerErrorOfOurOwnIsLoggedWithItsCause() {
    Status own =
        Status.UNAVAILABLE.withDescription("Try later").withCause(new IOException("mainframe"));
    Reply reply = call(rig.serve(throwing(own.asException()), plain()));
    assertThat(reply.description()).isEqualTo("Try later");
    assertThat(log.only().getLevel()).isEqualTo(Level.ERROR);
    assertThat(log.text()).contains("mainframe", "the service's own UNAVAILABLE");
  }

  @Test
  void statusThatAnInterceptorThrowsAtTheStartIsWhatItWasWithoutMishap() {
    Spy auth =
        new Spy(
            event -> {
              throw new IllegalStateException(OURS.asException());
            });
    assertOurAnswer(call(rig.serve((in, out) -> {}, auth)));
    assertOurAnswer(call(rig.serve((in, out) -> {}, auth, plain())));
  }

  @Test
  void thrownOkIsAFailure() {
    assertOurFailure(throwing(Status.OK.withDescription("odd").asRuntimeException()), "odd");
  }
}
