package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.ask;
import static dev.mishap.grpc.Rig.call;
import static dev.mishap.grpc.Rig.method;
import static dev.mishap.grpc.Rig.plain;
import static dev.mishap.grpc.Rig.throwing;
import static io.grpc.MethodDescriptor.MethodType.BIDI_STREAMING;
import static io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING;
import static io.grpc.MethodDescriptor.MethodType.UNARY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import com.google.protobuf.StringValue;
import dev.mishap.Flow;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.ValidationException;
import dev.mishap.grpc.Rig.Reply;
import dev.mishap.grpc.Rig.Service;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** Where a failure can come from. */
class FailuresTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final Rig rig = new Rig();

  static List<MethodType> types() {
    return Rig.TYPES;
  }

  private void assertInternal(Reply reply, String logged) {
    assertThat(reply.code()).isEqualTo(Code.INTERNAL);
    assertThat(reply.description()).isEqualTo("Internal Server Error");
    assertThat(reply.everything()).doesNotContain(logged).doesNotContain("Exception");
    assertThat(log.only().getLevel()).isEqualTo(Level.ERROR);
    assertThat(log.text()).contains(reply.id(), logged);
  }

  private static Spy failingAt(String place) {
    return new Spy(
        event -> {
          if (event.equals(place)) {
            throw new IllegalStateException("mainframe is down");
          }
        });
  }

  @ParameterizedTest
  @MethodSource("types")
  void thrownExceptionIsInternal(MethodType type) {
    assertInternal(
        call(rig.serve(throwing(new IOException("mainframe")), plain()), type), "mainframe");
  }

  @ParameterizedTest
  @MethodSource("types")
  void exceptionPassedToOnErrorOnAnotherThreadIsInternal(MethodType type) {
    Service service =
        (in, out) -> rig.threads.execute(() -> out.onError(new IOException("mainframe")));
    assertInternal(call(rig.serve(service, plain()), type), "mainframe");
  }

  @Test
  void thrownStatusThatIsTooLongToArriveIsCut() {
    Status tooLong = Status.INVALID_ARGUMENT.withDescription("\u6ce8".repeat(3000));
    Reply reply = call(rig.serve(throwing(tooLong.asRuntimeException()), plain()));
    assertThat(reply.code()).isEqualTo(Code.INVALID_ARGUMENT);
    assertThat(reply.status().getDescription()).startsWith("\u6ce8").endsWith("...");
  }

  @Test
  void errorsAreAnswered() {
    for (Error error :
        List.of(new StackOverflowError("mainframe"), new OutOfMemoryError("mainframe"))) {
      log.clear();
      assertInternal(call(rig.serve(throwing(error), plain())), "mainframe");
    }
  }

  @Test
  void exceptionThatCannotBeReadIsAnswered() {
    class Unreadable extends RuntimeException {
      @Override
      public synchronized Throwable getCause() {
        throw new IllegalStateException();
      }

      @Override
      public StackTraceElement[] getStackTrace() {
        throw new IllegalStateException();
      }
    }
    assertInternal(call(rig.serve(throwing(new Unreadable()), plain())), "Unreadable");
  }

  @ParameterizedTest
  @ValueSource(strings = {"startCall", "onMessage", "onHalfClose", "onReady"})
  void innerInterceptorsFailureIsAnswered(String place) {
    Channel channel = rig.serve((in, out) -> {}, failingAt(place), plain());
    assertInternal(call(channel, BIDI_STREAMING), "mainframe");
  }

  @Test
  void failureInAnEventIsAnswered() {
    ServerCallHandler<String, String> handler =
        (call, headers) -> {
          call.triggerEvent("refresh");
          return new ServerCall.Listener<>() {};
        };
    assertInternal(call(rig.serveCalls(handler, failingAt("onEvent"), plain())), "mainframe");
  }

  @Test
  void missingListenerIsAFailure() {
    assertInternal(call(rig.serveCalls((call, headers) -> null, plain())), "no listener");
  }

  @Test
  void messagesBeforeTheFailureArrive() {
    Service service =
        (in, out) -> {
          out.onNext("first");
          throw new IOException("mainframe");
        };
    Reply reply = call(rig.serve(service, plain()), SERVER_STREAMING);
    assertThat(reply.messages()).containsExactly("first");
    assertInternal(reply, "mainframe");
  }

  @Test
  void interceptorInstalledTwiceLogsOnce() {
    Channel other =
        rig.serve(
            (in, out) ->
                out.onError(
                    Status.INTERNAL.withDescription("Internal Server Error").asException()));
    Map<String, Service> ways =
        Map.of(
            "IOException", throwing(new IOException()),
            "FileNotFoundException", (in, out) -> out.onError(new FileNotFoundException()),
            "blockingUnaryCall",
                (in, out) ->
                    ClientCalls.blockingUnaryCall(other, method(UNARY), CallOptions.DEFAULT, in),
            "StatusRuntimeException",
                (in, out) ->
                    ClientCalls.asyncUnaryCall(
                        other.newCall(method(UNARY), CallOptions.DEFAULT), in, out));
    ways.forEach(
        (logged, service) -> {
          log.clear();
          assertInternal(call(rig.serve(service, plain(), new Spy(), plain())), logged);
        });
  }

  @Test
  void innerOfTwoInterceptorsHasTheMdcOfOneBetweenThem() {
    ServerInterceptor naming =
        new ServerInterceptor() {
          @Override
          public <Q, R> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
            return new SimpleForwardingServerCallListener<>(next.startCall(call, headers)) {
              @Override
              public void onHalfClose() {
                try (MDC.MDCCloseable user = MDC.putCloseable("user", "ann")) {
                  super.onHalfClose();
                }
              }
            };
          }
        };
    call(rig.serve(throwing(new IOException()), plain(), naming, plain()));
    assertThat(log.only().getMDCPropertyMap()).containsEntry("user", "ann");
  }

  @Test
  void outerInterceptorSeesTheCause() {
    IOException thrown = new IOException();
    Spy outer = new Spy();
    call(rig.serve((in, out) -> out.onError(thrown), plain(), outer));
    assertThat(outer.closes).singleElement().extracting(Status::getCause).isSameAs(thrown);
  }

  @Test
  void outerInterceptorSeesNoSecretAndNothingThatASpanAlreadyHas() {
    IOException thrown = new IOException("token=zq9" + "Plant");
    Spy outer = new Spy();
    call(rig.serve(throwing(thrown), plain(), outer));
    call(rig.serve(throwing(Status.INTERNAL.withCause(thrown).asException()), plain(), outer));
    assertThat(outer.closes)
        .hasSize(2)
        .allSatisfy(
            status -> assertThat(status.toString()).contains("token=***").doesNotContain("zq9"));

    Mishap tracing =
        Mishap.builder()
            .push(Stage.REPORT, incident -> incident.claim("span") ? Flow.CONTINUE : Flow.STOP)
            .build();
    call(rig.serve(throwing(thrown), new MishapInterceptor(tracing), outer));
    assertThat(outer.closes).hasSize(3).last().extracting(Status::getCause).isNull();
  }

  @Test
  void handlerThatThrowsIsReportedAndTheRulesAnswer() {
    MishapInterceptor broken =
        plain()
            .withHandler(
                thrown -> {
                  throw new ArithmeticException();
                });
    Spy outer = new Spy();
    call(rig.serve(throwing(new IOException()), broken, outer));
    assertThat(outer.closes).extracting(Status::getCode).containsExactly(Status.Code.INTERNAL);
    assertThat(log.events()).hasSize(2);
    assertThat(log.text()).contains("ArithmeticException", "IOException");
  }

  @Test
  void marshallersFailuresAreGrpcsOwnUnlessTheyRunInside() {
    MethodDescriptor.Marshaller<String> broken =
        new MethodDescriptor.Marshaller<>() {
          @Override
          public InputStream stream(String value) {
            throw new IllegalStateException("mainframe");
          }

          @Override
          public String parse(InputStream stream) {
            throw new UnsupportedOperationException();
          }
        };
    ServerServiceDefinition service =
        ServerServiceDefinition.builder("shop.Orders")
            .addMethod(
                method(UNARY).toBuilder(
                        ProtoUtils.marshaller(StringValue.getDefaultInstance()), broken)
                    .build(),
                ServerCalls.asyncUnaryCall((in, out) -> out.onNext("answer")))
            .build();
    Channel without = rig.serveDefinition(service);
    Channel outside = rig.serveDefinition(service, plain());
    for (String request : List.of("", "not protobuf")) {
      assertThat(ask(outside, request).code()).isEqualTo(ask(without, request).code());
    }
    assertThat(log.events()).isEmpty();

    Channel channel =
        rig.serveDefinition(ServerInterceptors.useInputStreamMessages(service), plain());
    assertInternal(ask(channel, ""), "mainframe");

    log.clear();
    Reply malformed = ask(channel, "not protobuf");
    assertThat(malformed.code()).isEqualTo(Code.INVALID_ARGUMENT);
    assertThat(malformed.description()).isEqualTo("Bad Request");
    assertThat(log.only().getLevel()).isEqualTo(Level.INFO);
  }

  @Test
  void handlerCannotEndTheProcess() {
    Mishap mishap = Mishap.builder().push(Stage.RENDER, incident -> Flow.QUIT).build();
    Channel channel = rig.serve(throwing(new IOException()), new MishapInterceptor(mishap));
    assertThat(List.of(call(channel).code(), call(channel).code())).containsOnly(Code.INTERNAL);
  }

  @Test
  void detailsNeedNoProtobufLibrary() throws Exception {
    ChildJvm.Result result =
        new ChildJvm(WithoutProtobuf.class)
            .without("proto")
            .option("-XX:TieredStopAtLevel=1")
            .run();
    assertThat(result.out()).as(result.err()).contains("INVALID_ARGUMENT", "google.rpc.BadRequest");
  }

  static final class WithoutProtobuf {
    public static void main(String[] args) {
      Exception invalid = new ValidationException("A.B", "No", List.of(new FieldError("a", "b")));
      Reply reply = call(new Rig().serve(throwing(invalid), plain()));
      byte[] details =
          reply
              .trailers()
              .get(Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER));
      System.out.println(reply.code() + " " + new String(details, UTF_8));
      System.exit(0);
    }
  }
}
