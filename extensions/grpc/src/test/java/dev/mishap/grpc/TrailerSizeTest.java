package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.call;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.rpc.BadRequest;
import com.google.rpc.DebugInfo;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import dev.mishap.Mishap;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.HasFieldErrors;
import dev.mishap.exception.HttpException;
import dev.mishap.grpc.Rig.Reply;
import dev.mishap.testing.Fixtures;
import io.grpc.Channel;
import io.grpc.InternalStatus;
import io.grpc.Metadata;
import io.grpc.Status.Code;
import io.grpc.internal.TransportFrameUtil;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;

/** Whatever a failure says, a client with the default limits gets its answer. */
class TrailerSizeTest {
  private final Rig rig = new Rig();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private final Spy outer = new Spy();
  private final Channel production = serve(false);
  private final Channel debug = serve(true);

  private Channel serve(boolean debug) {
    Mishap mishap = Mishap.builder().debug(debug).skip(Throwable.class).build();
    return rig.serve((in, out) -> out.onError(failure.get()), new MishapInterceptor(mishap), outer);
  }

  @AfterProperty
  void stop() {
    rig.close();
  }

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> piece =
        Arbitraries.oneOf(
            Arbitraries.of(
                "a",
                "%",
                "~",
                " ",
                "\r\n",
                "\0",
                "\u00e9",
                "\u4e16",
                "\ud83d\ude00",
                "\ud800",
                "\udc00",
                Fixtures.HOSTILE),
            Arbitraries.strings().all().ofMaxLength(8));
    Arbitrary<String> run =
        piece.flatMap(
            text ->
                Arbitraries.of(1, 7, 228, 683, 2048, 3000)
                    .map(n -> text.repeat(Math.min(n, 9000 / (text.length() + 1)))));
    return run.list().ofMaxSize(2).map(runs -> String.join("", runs));
  }

  @Property(tries = 100, seed = "17")
  void answerArrivesWholeAndWithinTheLimit(
      @ForAll("texts") String message,
      @ForAll("texts") String field,
      @ForAll @IntRange(max = 40) int fields,
      @ForAll @IntRange(max = 12) int headers,
      @ForAll boolean inDebugMode) {
    class Wrong extends HttpException implements HasFieldErrors {
      Wrong() {
        super(400, message, new IOException(field));
      }

      @Override
      public String errorCode() {
        return "C".repeat(128);
      }

      @Override
      public List<FieldError> fieldErrors() {
        String part = field.substring(0, Math.min(field.length(), 300));
        return Collections.nCopies(fields, new FieldError(part, part));
      }
    }
    Wrong wrong = new Wrong();
    wrong.withHeader("Retry-After", "5");
    IntStream.range(0, headers).forEach(i -> wrong.withMember("note" + i, field));
    IntStream.range(0, headers).forEach(i -> wrong.withHeader("X-" + i, "v".repeat(2048 >> i)));
    failure.set(wrong);

    Reply reply = call(inDebugMode ? debug : production);

    assertThat(reply.code()).isEqualTo(Code.INVALID_ARGUMENT);
    assertThat(reply.id()).matches(Fixtures.ID);
    assertThat(reply.description())
        .isNotBlank()
        .isEqualTo(reply.description().strip())
        .isEqualTo(outer.closes.get(outer.closes.size() - 1).getDescription())
        .isEqualTo(reply.details().getMessage());
    assertThat(AnswersTest.detail(reply, ErrorInfo.class).getMetadataOrThrow("code")).hasSize(128);
    assertThat(AnswersTest.detail(reply, RetryInfo.class).getRetryDelay().getSeconds())
        .isEqualTo(5);
    assertThat(AnswersTest.detail(reply, BadRequest.class) != null).isEqualTo(fields > 0);
    assertThat(AnswersTest.detail(reply, DebugInfo.class) != null).isEqualTo(inDebugMode);
    assertThat(sizeInHttp2(reply)).isLessThanOrEqualTo(7 * 1024);
  }

  /** Lets gRPC encode the entries again, with those that its client has taken out. */
  private static int sizeInHttp2(Reply reply) {
    Metadata all = new Metadata();
    all.merge(reply.trailers());
    all.put(InternalStatus.CODE_KEY, reply.status());
    all.put(InternalStatus.MESSAGE_KEY, reply.description());
    int size = ":status200".length() + 32;
    for (byte[] nameOrValue : TransportFrameUtil.toHttp2Headers(all)) {
      size += nameOrValue.length + 16;
    }
    return size;
  }
}
