package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.await;
import static dev.mishap.grpc.Rig.call;
import static dev.mishap.grpc.Rig.get;
import static dev.mishap.grpc.Rig.method;
import static dev.mishap.grpc.Rig.plain;
import static dev.mishap.grpc.Rig.start;
import static dev.mishap.grpc.Rig.throwing;
import static io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING;
import static io.grpc.MethodDescriptor.MethodType.UNARY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import dev.mishap.grpc.Rig.Reply;
import dev.mishap.grpc.Rig.Service;
import dev.mishap.testing.LogCapture;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A caller that leaves is no failure, and hides none. */
class CancellationTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final Rig rig = new Rig();
  private final Spy outer = new Spy();
  private final CompletableFuture<Void> working = new CompletableFuture<>();

  private void cancelWhileWorking(Service service) {
    Rig.Call call =
        start(rig.serve(service, plain(), outer), SERVER_STREAMING).send("7").halfClose();
    get(working);
    call.client.cancel("left", null);
    outer.awaitEnds(1);
  }

  private Service onceCancelled(Service then) {
    return (in, out) -> {
      working.complete(null);
      await(out::isCancelled);
      then.serve(in, out);
    };
  }

  @Test
  void cancelledCallLogsNothingAndTheServiceIsTold() {
    CompletableFuture<String> freed = new CompletableFuture<>();
    cancelWhileWorking(
        (in, out) -> {
          out.setOnCancelHandler(() -> freed.complete("freed"));
          working.complete(null);
        });
    assertThat(freed).isCompletedWithValue("freed");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void sendingToACallerThatLeftIsQuiet() {
    CompletableFuture<StreamObserver<String>> worker = new CompletableFuture<>();
    cancelWhileWorking(
        (in, out) -> {
          worker.complete(out);
          working.complete(null);
        });
    Throwable refusal = catchThrowable(() -> get(worker).onNext("late"));
    assertThat(refusal).isInstanceOf(StatusRuntimeException.class);
    get(worker).onError(refusal);
    assertThat(log.events()).isEmpty();
  }

  static Stream<Throwable> interruptions() {
    return Stream.of(
        new IllegalStateException(new InterruptedException()),
        new CancellationException(),
        Status.CANCELLED.asRuntimeException());
  }

  @ParameterizedTest
  @MethodSource("interruptions")
  void workThatStopsForTheCancellationIsQuiet(Throwable thrown) {
    cancelWhileWorking(onceCancelled(throwing(thrown)));
    assertThat(log.only().getLevel()).isEqualTo(Level.DEBUG);
  }

  @Test
  void bugAfterTheCancellationIsLogged() {
    cancelWhileWorking(onceCancelled(throwing(new NullPointerException("order"))));
    assertThat(log.only().getLevel()).isEqualTo(Level.ERROR);
    assertThat(log.text()).contains("NullPointerException", "response=cancelled");
  }

  @Test
  void callToAnotherServiceThatIsCancelledWithOursIsQuiet() {
    Channel other = rig.serve((in, out) -> working.complete(null));
    cancelWhileWorking(
        (in, out) -> ClientCalls.blockingUnaryCall(other, method(UNARY), CallOptions.DEFAULT, in));
    assertThat(log.only().getLevel()).isEqualTo(Level.DEBUG);
  }

  @Test
  void deadlineThatAnotherServiceInheritsIsQuiet() {
    Channel other = rig.serve((in, out) -> {});
    // In startCall, which runs however late the server gets to it.
    ServerCallHandler<String, String> handler =
        (call, headers) -> {
          ClientCalls.blockingUnaryCall(other, method(UNARY), CallOptions.DEFAULT, "7");
          return new ServerCall.Listener<>() {};
        };
    Channel channel = rig.serveCalls(handler, plain(), outer);
    await(
        () -> {
          CallOptions soon = CallOptions.DEFAULT.withDeadlineAfter(50, TimeUnit.MILLISECONDS);
          new Rig.Call(channel, UNARY, soon, new Metadata()).send("7").halfClose().reply();
          // On a busy machine a call may expire before it is sent.
          return !log.events().isEmpty();
        });
    assertThat(log.events()).extracting(ILoggingEvent::getLevel).containsOnly(Level.DEBUG);
  }

  @Test
  void deadlineThatTheServiceSetItselfIsAFailure() {
    Channel other = rig.serve((in, out) -> {});
    Service service =
        (in, out) ->
            ClientCalls.blockingUnaryCall(
                other,
                method(UNARY),
                CallOptions.DEFAULT.withDeadlineAfter(1, TimeUnit.MILLISECONDS),
                in);
    assertThat(call(rig.serve(service, plain())).code()).isEqualTo(Code.INTERNAL);
    assertThat(log.only().getLevel()).isEqualTo(Level.ERROR);
  }

  @Test
  void cancellationThatTheCallerDidNotCauseIsAFailure() {
    Reply reply = call(rig.serve(throwing(new CancellationException()), plain()));
    assertThat(reply.code()).isEqualTo(Code.INTERNAL);
    assertThat(log.only().getLevel()).isEqualTo(Level.ERROR);
  }
}
