package dev.mishap.grpc;

import static dev.mishap.grpc.Rig.call;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.Rule;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.TechnicalException;
import dev.mishap.grpc.Rig.Reply;
import dev.mishap.testing.LogCapture;
import io.grpc.Channel;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What gRPC's own client does with an answer, when it has a policy of five attempts. */
class RetryingClientTest {
  private static final String PUSHBACK = "grpc-retry-pushback-ms";

  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final Rig rig = new Rig();
  private final AtomicInteger calls = new AtomicInteger();

  private void retryAfter(String backoff) {
    Map<String, ?> policy =
        Map.of(
            "maxAttempts",
            5.0,
            "initialBackoff",
            backoff,
            "maxBackoff",
            backoff,
            "backoffMultiplier",
            1.0,
            "retryableStatusCodes",
            List.of("UNAVAILABLE", "ABORTED", "RESOURCE_EXHAUSTED"));
    rig.serviceConfig =
        Map.of("methodConfig", List.of(Map.of("name", List.of(Map.of()), "retryPolicy", policy)));
  }

  private Reply answer(Exception thrown, Consumer<Rule<Exception>> rule) {
    Channel channel =
        rig.serve(
            (request, out) -> {
              calls.incrementAndGet();
              throw thrown;
            },
            new MishapInterceptor(Mishap.builder().on(Exception.class, rule).build()));
    return call(channel);
  }

  @ParameterizedTest
  @ValueSource(ints = {409, 429, 503})
  void ruleThatForbidsARetryLeavesItAtOneCall(int status) {
    retryAfter("0.001s");
    Reply reply =
        answer(
            new Exception(), rule -> rule.status(status).retry(false).header("Retry-After", "0"));
    assertThat(reply.trailer(PUSHBACK)).isEqualTo("-1");
    assertThat(calls).hasValue(1);
  }

  @Test
  void soDoesAnExceptionThatForbidsIt() {
    retryAfter("0.001s");
    answer(
        new TechnicalException("PAYMENT.UNKNOWN", "It may have been paid") {
          @Override
          public boolean retriable() {
            return false;
          }
        },
        rule -> rule.title("Unknown"));
    assertThat(calls).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {409, 503})
  void statusAloneLeavesItToThePolicy(int status) {
    retryAfter("0.001s");
    assertThat(answer(new Exception(), rule -> rule.status(status)).trailer(PUSHBACK)).isNull();
    assertThat(answer(new HttpException(status, "No"), rule -> rule.title("No")).trailer(PUSHBACK))
        .isNull();
    assertThat(calls).hasValue(10);
  }

  @Test
  void retryAfterTakesThePlaceOfThePolicysWait() {
    retryAfter("86400s");
    answer(
        new BusinessException("QUOTA", "Used up"),
        rule -> rule.status(429).header("Retry-After", "0"));
    assertThat(calls).hasValue(5);
  }

  @ParameterizedTest
  @CsvSource({"30, 30000", "99999999999, 2147483647"})
  void waitIsSentInMilliseconds(long seconds, String sent) {
    Exception busy = HttpException.tooManyRequests("Busy", Duration.ofSeconds(seconds));
    assertThat(answer(busy, rule -> rule.title("Busy")).trailer(PUSHBACK)).isEqualTo(sent);
  }
}
