package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.ask;
import static dev.mishap.grpc.Rig.call;
import static dev.mishap.grpc.Rig.metadata;
import static dev.mishap.grpc.Rig.plain;
import static dev.mishap.grpc.Rig.throwing;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Logger;
import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.rpc.BadRequest;
import com.google.rpc.DebugInfo;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import dev.mishap.Flow;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.HasErrorCode;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.ValidationException;
import dev.mishap.grpc.Rig.Reply;
import dev.mishap.grpc.Rig.Service;
import dev.mishap.logback.BreadcrumbAppender;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.InternalMetadata;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.Status.Code;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** What the caller and the operator read. */
class AnswersTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final Rig rig = new Rig();

  static <T extends Message> T detail(Reply reply, Class<T> type) {
    try {
      for (Any any : reply.details().getDetailsList()) {
        if (any.is(type)) {
          return any.unpack(type);
        }
      }
      return null;
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  private Reply answer(Mishap.Builder builder, Throwable thrown) {
    return call(rig.serve(throwing(thrown), new MishapInterceptor(builder.build())));
  }

  @Test
  void ruleGivesTheCodeTheDescriptionAndTheDetails() {
    Reply reply =
        answer(
            Mishap.builder()
                .on(
                    IOException.class,
                    rule -> rule.status(404).code("ORDER.NOT_FOUND").exposeMessage()),
            new CompletionException(new IOException("No order 7")));
    assertThat(reply.code()).isEqualTo(Code.NOT_FOUND);
    assertThat(reply.description()).isEqualTo("No order 7");
    assertThat(reply.id()).matches(Fixtures.ID);
    assertThat(reply.trailers().keys())
        .containsExactlyInAnyOrder("content-type", "incident-id", "grpc-status-details-bin");
    assertThat(reply.details().getMessage()).isEqualTo("No order 7");
    assertThat(reply.details().getDetailsList())
        .containsExactly(
            Any.pack(
                ErrorInfo.newBuilder()
                    .setReason("ORDER_NOT_FOUND")
                    .putMetadata("code", "ORDER.NOT_FOUND")
                    .setDomain("shop.Orders")
                    .build()));
  }

  @Test
  void statusesOfGoogleRpcCodeMapBackToThemselves() {
    for (int status : new int[] {400, 401, 403, 404, 409, 429, 499, 500, 501, 503, 504}) {
      assertThat(CodeMapping.statusOf(CodeMapping.forStatus(status))).isEqualTo(status);
    }
    assertThat(IntStream.range(400, 600).mapToObj(CodeMapping::forStatus))
        .doesNotContain(Code.OK, Code.UNKNOWN);
  }

  @Test
  void tableInTheManualIsTheMapping() throws IOException {
    Map<Integer, Code> manual = new HashMap<>();
    Pattern.compile("(?m)^\\| ([\\d, ]+)[^|]*\\| `([A-Z_]+)`")
        .matcher(Files.readString(Fixtures.root().resolve("docs/grpc.md")))
        .results()
        .forEach(
            row -> {
              for (String status : row.group(1).strip().split("[, ]+", -1)) {
                manual.put(Integer.valueOf(status), Code.valueOf(row.group(2)));
              }
            });
    for (int status = 400; status < 600; status++) {
      Code other = status < 500 ? Code.FAILED_PRECONDITION : Code.INTERNAL;
      assertThat(CodeMapping.forStatus(status))
          .as("" + status)
          .isEqualTo(manual.getOrDefault(status, other));
    }
  }

  @Test
  void userChoosesAnotherCode() {
    Mishap mishap =
        Mishap.builder()
            .on(ArithmeticException.class, rule -> rule.translate(e -> new FileNotFoundException()))
            .build();
    Map<String, Throwable> failures =
        Map.of(
            "ALREADY_EXISTS", new BusinessException("ORDER.DUPLICATE", "Twice"),
            "FAILED_PRECONDITION", new BusinessException("ORDER.SHIPPED", "Gone"),
            "DATA_LOSS", new CompletionException(new EOFException()),
            "NOT_FOUND", new ArithmeticException(),
            "INTERNAL", new IllegalStateException(new IOException()));
    Channel channel =
        rig.serve(
            (in, out) -> out.onError(failures.get(in)),
            new MishapInterceptor(mishap)
                .withCode(HasErrorCode.class, Code.FAILED_PRECONDITION)
                .withCode("ORDER.DUPLICATE", Code.ALREADY_EXISTS)
                .withCode(IOException.class, Code.DATA_LOSS)
                .withCode(FileNotFoundException.class, Code.NOT_FOUND));
    for (String expected : failures.keySet()) {
      assertThat(ask(channel, expected).details().getCode())
          .isEqualTo(Code.valueOf(expected).value());
    }
    assertThatThrownBy(() -> plain().withCode("A.B", Code.OK))
        .hasMessageContaining("A.B is a success");
    assertThatThrownBy(() -> plain().withCode(String.class, Code.ABORTED))
        .hasMessageContaining("cannot be thrown");
  }

  @Test
  void redirectIsPassedOver() {
    Reply reply =
        answer(
            Mishap.builder().on(IOException.class, rule -> rule.status(401).redirect("/login")),
            new IOException());
    assertThat(reply.code()).isEqualTo(Code.UNAUTHENTICATED);
    assertThat(reply.everything()).doesNotContain("/login");
  }

  @Test
  void retryAfterBecomesTheRetryDelay() {
    Reply seconds =
        answer(Mishap.builder(), HttpException.tooManyRequests("Slow", Duration.ofMinutes(5)));
    assertThat(seconds.code()).isEqualTo(Code.RESOURCE_EXHAUSTED);
    assertThat(detail(seconds, RetryInfo.class).getRetryDelay().getSeconds()).isEqualTo(300);

    Function<String, RetryInfo> retry =
        value ->
            detail(
                answer(
                    Mishap.builder(),
                    new HttpException(503, null).withHeader("retry-after", value)),
                RetryInfo.class);
    assertThat(retry.apply("Mon, 01 Jan 2300 00:00:00 GMT").getRetryDelay().getSeconds())
        .isPositive();
    assertThat(retry.apply("Thu, 01 Jan 1970 00:00:00 GMT").getRetryDelay().getSeconds()).isZero();
    assertThat(retry.apply("soon")).isNull();
  }

  @Test
  void headersBecomeTrailersWhereGrpcAllowsThem() {
    HttpException thrown = HttpException.unauthorized("Sign in", "Bearer");
    for (String name : List.of("Connection", "grpc-status", "x-bin", "X!Odd", "TE")) {
      thrown.withHeader(name, "0");
    }
    Reply reply = answer(Mishap.builder(), thrown);
    assertThat(reply.code()).isEqualTo(Code.UNAUTHENTICATED);
    assertThat(reply.trailers().keys())
        .containsExactlyInAnyOrder(
            "content-type", "incident-id", "grpc-status-details-bin", "www-authenticate");
  }

  @Test
  void trailersOfAnInnerInterceptorAreKept() {
    ServerInterceptor tagging =
        new ServerInterceptor() {
          @Override
          public <Q, R> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
            return next.startCall(
                new SimpleForwardingServerCall<>(call) {
                  @Override
                  public void close(Status status, Metadata trailers) {
                    trailers.merge(metadata("x-request", "r-1", "x-huge", "x".repeat(9000)));
                    super.close(status, trailers);
                  }
                },
                headers);
          }
        };
    Reply reply = call(rig.serve((in, out) -> out.onError(new IOException()), tagging, plain()));
    assertThat(reply.trailer("x-request")).isEqualTo("r-1");
    assertThat(reply.id()).isNotNull();
  }

  @Test
  void fieldErrorsThatDoNotFitAreCounted() {
    List<FieldError> errors =
        IntStream.range(0, 1000)
            .mapToObj(i -> new FieldError("items[" + i + "]", "must be more than 0"))
            .toList();
    List<BadRequest.FieldViolation> sent =
        detail(
                answer(Mishap.builder(), new ValidationException("CART.WRONG", "No", errors)),
                BadRequest.class)
            .getFieldViolationsList();
    assertThat(sent).hasSizeGreaterThan(100);
    assertThat(sent.get(3).getField() + " " + sent.get(3).getDescription())
        .isEqualTo("items[3] must be more than 0");
    assertThat(sent.get(sent.size() - 1).getDescription())
        .isEqualTo((1001 - sent.size()) + " errors omitted");
  }

  @Test
  void debugModeSendsTheMaskedTraceWithItsCauses() {
    String secret = "hunter" + 22;
    Exception thrown =
        new IllegalStateException("Cannot ship", new IOException("password=" + secret));
    thrown.setStackTrace(
        IntStream.range(0, 500)
            .mapToObj(i -> new StackTraceElement("shop.Step" + i, "run", "Step.java", i))
            .toArray(StackTraceElement[]::new));
    Reply reply = answer(Mishap.builder().debug(true), thrown);
    DebugInfo info = detail(reply, DebugInfo.class);
    assertThat(info.getDetail()).isEqualTo("java.lang.IllegalStateException: Cannot ship");
    assertThat(String.join("\n", info.getStackEntriesList()))
        .contains("at shop.Step9.run", "Caused by: java.io.IOException: password=")
        .doesNotContain(secret);
    assertThat(reply.description()).isEqualTo("Internal Server Error");
  }

  @Test
  void acceptLanguageChoosesTheMessage(@TempDir Path folder) throws IOException {
    Fixtures.write(
        folder.resolve("mishap-messages_fr.properties"),
        "ORDER.SHIPPED.detail=D\u00e9j\u00e0 parti");
    Mishap mishap = Mishap.builder().set("mishap.messages.folder", folder.toString()).build();
    Channel channel =
        rig.serve(
            throwing(new BusinessException("ORDER.SHIPPED", "Gone")),
            new MishapInterceptor(mishap));
    Reply reply = call(channel, metadata("accept-language", "de", "accept-language", "fr;q=0.8"));
    assertThat(reply.description()).isEqualTo("D\u00e9j\u00e0 parti");
    assertThat(reply.trailer("content-language")).isEqualTo("fr");
    assertThat(call(channel).description()).isEqualTo("Gone");
  }

  @Test
  void logHasTheMethodThePeerAndTheMaskedMetadata() {
    String bearer = "quiet" + "-otter";
    String bytes = "amber" + "-heron";
    String pin = "z" + "q9";
    Metadata metadata =
        metadata(
            "authorization",
            "Bearer " + bearer,
            "x-api-key",
            pin,
            "cookie",
            "a=" + pin,
            "x-request-id",
            "r-1");
    metadata.put(
        Metadata.Key.of("session-token-bin", Metadata.BINARY_BYTE_MARSHALLER),
        bytes.getBytes(UTF_8));
    metadata.put(Metadata.Key.of("blob-bin", Metadata.BINARY_BYTE_MARSHALLER), pin.getBytes(UTF_8));
    metadata.merge(InternalMetadata.newMetadata("a!odd".getBytes(UTF_8), "1".getBytes(UTF_8)));
    Reply reply =
        call(
            rig.serve(
                throwing(HttpException.forbidden("Neither " + bearer + " nor " + bytes)), plain()),
            metadata);
    assertThat(log.text() + reply.everything())
        .contains(
            "on gRPC shop.Orders/UNARY -> 403",
            "method=shop.Orders/UNARY",
            "metadata.x-request-id=r-1",
            "metadata.blob-bin=[binary]")
        .containsPattern("peer=\\S+:\\d+")
        .doesNotContain(bearer, bytes, pin);
  }

  @Test
  void logHasTheLinesThatTheFailingCallbackWrote() {
    Logger logger = (Logger) LoggerFactory.getLogger("shop.orders");
    BreadcrumbAppender breadcrumbs = new BreadcrumbAppender();
    breadcrumbs.setContext(logger.getLoggerContext());
    breadcrumbs.start();
    logger.addAppender(breadcrumbs);
    try {
      Service service =
          (in, out) -> {
            logger.warn("Loading order {}", in);
            throw new IOException();
          };
      Channel channel = rig.serve(service, plain());
      ask(channel, "1");
      ask(channel, "2");
    } finally {
      logger.detachAppender(breadcrumbs);
    }
    assertThat(log.messages().get(0)).contains("Loading order 1");
    assertThat(log.messages().get(1)).doesNotContain("Loading order 1");
  }

  @Test
  void handlerOnAnotherThreadHasTheCallsContextAndMetadata() {
    Context.Key<String> user = Context.key("user");
    ServerInterceptor signIn =
        new ServerInterceptor() {
          @Override
          public <Q, R> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
            return Contexts.interceptCall(
                Context.current().withValue(user, "ann"), call, headers, next);
          }
        };
    Mishap mishap =
        Mishap.builder()
            .push(
                Stage.CLASSIFY,
                incident -> {
                  Metadata sent = incident.channel().unwrap(Metadata.class);
                  incident.addHeader("X-Seen", user.get() + " " + sent.get(Rig.key("x-shop")));
                  return Flow.CONTINUE;
                })
            .build();
    Service service = (in, out) -> rig.threads.execute(() -> out.onError(new IOException()));
    Reply reply =
        call(
            rig.serve(service, new MishapInterceptor(mishap), signIn), metadata("x-shop", "north"));
    assertThat(reply.trailer("x-seen")).isEqualTo("ann north");
  }
}
