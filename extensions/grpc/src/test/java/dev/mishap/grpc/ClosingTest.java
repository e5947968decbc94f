package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.await;
import static dev.mishap.grpc.Rig.call;
import static dev.mishap.grpc.Rig.get;
import static dev.mishap.grpc.Rig.plain;
import static dev.mishap.grpc.Rig.start;
import static dev.mishap.grpc.Rig.throwing;
import static io.grpc.MethodDescriptor.MethodType.BIDI_STREAMING;
import static io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import dev.mishap.grpc.Rig.Reply;
import dev.mishap.grpc.Rig.Service;
import dev.mishap.testing.LogCapture;
import io.grpc.Channel;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status.Code;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A call is closed once, whoever comes first, and no failure is lost. */
class ClosingTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final Rig rig = new Rig();
  private final Spy outer = new Spy();

  @Test
  void failedListenerIsToldOnlyThatTheCallEnded() {
    Spy inner = new Spy();
    // What gRPC has queued behind a failing callback depends on timing, so this queues it all.
    ServerInterceptor queueing =
        new ServerInterceptor() {
          @Override
          public <Q, R> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
            return new SimpleForwardingServerCallListener<>(next.startCall(call, headers)) {
              @Override
              public void onMessage(Q message) {
                super.onMessage(message);
                super.onMessage(message);
                super.onReady();
                super.onHalfClose();
              }
            };
          }
        };
    Channel channel = rig.serve(throwing(new IOException()), inner, plain(), queueing);
    assertThat(call(channel, BIDI_STREAMING).code()).isEqualTo(Code.INTERNAL);
    inner.awaitEnds(1);
    assertThat(inner.events.stream().dropWhile("onReady"::equals))
        .containsExactly("onMessage", "onComplete");
  }

  @Test
  void answerWaitsForAMessageThatAnotherThreadIsSending() {
    CompletableFuture<Void> sending = new CompletableFuture<>();
    CompletableFuture<Void> failed = new CompletableFuture<>();
    Spy slow =
        new Spy(
            event -> {
              if (event.equals("sendMessage")) {
                sending.complete(null);
                get(failed);
              }
            });
    Service service =
        (in, out) -> {
          rig.threads.execute(() -> out.onNext("on its way"));
          get(sending);
          throw new IOException();
        };
    Rig.Call call =
        start(rig.serve(service, plain(), slow), SERVER_STREAMING).send("7").halfClose();
    await(() -> slow.events.contains("onHalfClose"));
    assertThat(slow.closes).isEmpty();
    failed.complete(null);
    assertThat(call.reply().messages()).containsExactly("on its way");
    assertThat(call.reply().code()).isEqualTo(Code.INTERNAL);
  }

  @Test
  void workerThatDoesNotKnowOfTheFailureIsNotThrownAt() {
    CompletableFuture<StreamObserver<String>> worker = new CompletableFuture<>();
    Service service =
        (in, out) -> {
          worker.complete(out);
          throw new IOException();
        };
    Reply reply = call(rig.serve(service, plain(), outer), SERVER_STREAMING);
    get(worker).onNext("late");
    get(worker).onCompleted();
    assertThat(reply.code()).isEqualTo(Code.INTERNAL);
    assertThat(outer.closes).hasSize(1);
    assertThat(outer.events).doesNotContain("sendMessage");
  }

  @Test
  void racingThreadsCloseOnceAndLoseNoFailure() {
    List<Future<?>> racers = new CopyOnWriteArrayList<>();
    Service service =
        (in, out) -> {
          CyclicBarrier gate = new CyclicBarrier(3);
          List<Runnable> endings =
              List.of(out::onCompleted, () -> out.onError(new IOException("passed")));
          for (Runnable ending : endings) {
            racers.add(
                rig.threads.submit(
                    () -> {
                      gate.await();
                      ending.run();
                      return null;
                    }));
          }
          gate.await();
          throw new IOException("thrown");
        };
    Channel channel = rig.serve(service, plain(), outer);
    int calls = 60;
    for (int i = 0; i < calls; i++) {
      assertThat(call(channel, SERVER_STREAMING).code()).isIn(Code.OK, Code.INTERNAL);
    }
    outer.awaitEnds(calls);
    racers.forEach(Rig::get);
    assertThat(outer.closes).hasSize(calls);
    assertThat(log.messages()).filteredOn(entry -> entry.contains("passed")).hasSize(calls);
    assertThat(log.messages()).filteredOn(entry -> entry.contains("thrown")).hasSize(calls);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void failureAfterTheAnswerIsLogged(boolean thrown) {
    Service service =
        (in, out) -> {
          out.onNext("done");
          out.onCompleted();
          if (thrown) {
            throw new IOException("audit");
          }
          out.onError(new IOException("audit"));
        };
    assertThat(call(rig.serve(service, plain(), outer)).code()).isEqualTo(Code.OK);
    outer.awaitEnds(1);
    assertThat(outer.closes).hasSize(1);
    assertThat(log.only().getFormattedMessage()).contains("audit", "response=already closed");
  }

  @Test
  void failureThatIsPassedOnAndThrownIsLoggedOnce() {
    Service service =
        (in, out) -> {
          IOException failure = new IOException();
          out.onError(failure);
          throw new CompletionException(failure);
        };
    Reply reply = call(rig.serve(service, plain(), outer));
    outer.awaitEnds(1);
    assertThat(log.only().getFormattedMessage()).contains(reply.id());
  }

  @ParameterizedTest
  @ValueSource(strings = {"onComplete", "onCancel"})
  void failureWhileCleaningUpIsLogged(String place) {
    Spy inner =
        new Spy(
            event -> {
              if (event.equals(place)) {
                throw new IllegalStateException("leak");
              }
            });
    Rig.Call call =
        start(rig.serve((in, out) -> out.onCompleted(), inner, plain(), outer), BIDI_STREAMING);
    await(() -> inner.events.contains("onReady"));
    if (place.equals("onCancel")) {
      call.client.cancel("left", null);
    } else {
      call.send("7");
    }
    outer.awaitEnds(1);
    assertThat(log.only().getLevel()).isEqualTo(Level.ERROR);
    assertThat(log.text()).contains("leak");
    assertThat(outer.closes).hasSize(place.equals("onCancel") ? 0 : 1);
  }

  @Test
  void callerIsNotLeftWaitingWhenAnOuterInterceptorCannotClose() {
    Spy broken =
        new Spy(
            event -> {
              if (event.equals("close")) {
                throw new IllegalStateException("metrics");
              }
            });
    Reply reply =
        call(rig.serve((in, out) -> out.onCompleted(), plain(), broken), SERVER_STREAMING);
    assertThat(reply.code()).isEqualTo(Code.UNKNOWN);
    assertThat(log.only().getFormattedMessage()).contains("metrics");
  }
}
