package dev.mishap.client;

import static dev.mishap.client.OtherService.head;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.example.shop.Basket;
import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.exception.BusinessException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadConfig;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.ratelimiter.RateLimiter;
import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import io.github.resilience4j.timelimiter.TimeLimiter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.retry.RetryPolicy;
import org.springframework.core.retry.RetryTemplate;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** The {@code clients} preset, for what real clients throw when real servers misbehave. */
@Timeout(value = 40, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClientsPresetTest {
  private static final ProblemReader READER = ProblemReader.create();
  private static final String JSON = "Content-Type: application/json";
  private static final Duration SHORT = Duration.ofMillis(300);

  private static final String TIMEOUT = "504 UPSTREAM_TIMEOUT RETRY 75";
  private static final String FAILED = "502 UPSTREAM_FAILED RETRY 75";
  private static final String REJECTED = "502 UPSTREAM_REJECTED DEAD_LETTER 76";
  private static final String UNAVAILABLE = "503 UPSTREAM_UNAVAILABLE outage 75";
  private static final String NO_MATCH = "500 null RETRY 1";

  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final OtherService other = new OtherService();
  private final Mishap mishap = Mishap.builder().set("mishap.presets", "codes,clients").build();

  /** Checks the status, the code, what a queue does and the exit code. */
  private void assertRow(String row, ThrowingCallable call) {
    Throwable thrown = catchThrowable(call);
    assertThat(thrown).isNotNull();
    Outcome http = mishap.handle(thrown, OtherService.channel(Map.of()));
    Outcome queue = mishap.handle(thrown, Channel.of(Channel.Kind.QUEUE, "orders"));
    Outcome command = mishap.handle(thrown, Channel.of(Channel.Kind.TASK, "ship"));
    Object action = queue.outage() ? "outage" : queue.action();
    assertThat(http.status() + " " + http.code() + " " + action + " " + command.exitCode())
        .as(log::text)
        .isEqualTo(row);
    assertThat(http.body() + http.headers()).doesNotContain("ledger", "127.0.0.1", "Retry-After");
    log.clear();
  }

  @ParameterizedTest
  @EnumSource
  void errorStatusIsNeverOurOwn(Client client) {
    Map.of(500, FAILED, 504, FAILED, 429, FAILED, 404, REJECTED, 403, REJECTED)
        .forEach(
            (status, row) -> {
              String body = "{\"code\":\"ledger\",\"detail\":\"ledger\"}";
              String url = other.answering(status, body, JSON, "Retry-After: 1");
              assertRow(row, () -> client.get(url, READER));
              // By itself, the JDK's client does not throw for a status.
              if (!client.name().startsWith("JDK")) {
                assertRow(row, () -> client.get(url, null));
              }
            });
  }

  @ParameterizedTest
  @EnumSource
  void refusedOrBrokenConnectionIs502(Client client) {
    for (String url :
        List.of(
            "http://127.0.0.1:" + Fixtures.freePort(),
            other.serve((request, out) -> {}),
            other.serve((request, out) -> out.write("ledger\r\n\r\n".getBytes(UTF_8))),
            other.serve(
                (request, out) -> {
                  out.write(head(200, "Content-Length: 99", JSON));
                  out.write('{');
                }))) {
      assertRow(FAILED, () -> client.get(url, null));
      assertRow(FAILED, () -> client.get(url, READER));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = Mode.MATCH_NONE, names = "JDK.*")
  void unreadableReplyIs502(Client client) {
    assertRow(FAILED, () -> client.get(other.answering(200, "{ledger", JSON), null));
    assertRow(
        FAILED, () -> client.get(other.answering(200, "ledger", "Content-Type: text/html"), null));
  }

  @Test
  void unknownHostIs502() {
    // A resolver of our own, so that no name leaves this machine.
    var client =
        new okhttp3.OkHttpClient.Builder()
            .proxy(java.net.Proxy.NO_PROXY)
            .dns(
                host -> {
                  throw new UnknownHostException(host);
                })
            .build();
    assertRow(
        FAILED,
        () ->
            feign.Feign.builder()
                .client(new feign.okhttp.OkHttpClient(client))
                .retryer(feign.Retryer.NEVER_RETRY)
                .target(Client.Inventory.class, "http://ledger.invalid")
                .stock());
  }

  @ParameterizedTest
  @EnumSource
  @Tag("ci")
  void serviceThatNeverAnswersIs504(Client client) {
    String url = other.serve((request, out) -> OtherService.stall());
    assertRow(TIMEOUT, () -> client.get(url, null, SHORT));
    assertRow(TIMEOUT, () -> client.get(url, READER, SHORT));
  }

  /**
   * The time-out of the JDK's own client ends with the headers. RestClient lets out Netty's shared
   * exception, which has no frames, and is the same for a caller's upload.
   */
  @ParameterizedTest
  @EnumSource(
      mode = Mode.MATCH_NONE,
      names = {"JDK.*", "WEB_CLIENT_JDK", "REST_CLIENT_NETTY"})
  @Tag("ci")
  void serviceThatStallsInItsBodyIs504(Client client) {
    String url =
        other.serve(
            (request, out) -> {
              out.write(head(200, "Content-Length: 99", JSON));
              out.write('{');
              OtherService.stall();
            });
    assertRow(TIMEOUT, () -> client.get(url, null, SHORT));
  }

  @Test
  void callThatResilience4jDoesNotPermitIs503() {
    CircuitBreaker breaker = CircuitBreaker.ofDefaults("ledger");
    breaker.transitionToOpenState();
    assertRow(UNAVAILABLE, () -> breaker.executeRunnable(() -> {}));
    Bulkhead full = Bulkhead.of("ledger", BulkheadConfig.custom().maxConcurrentCalls(0).build());
    assertRow(UNAVAILABLE, () -> full.executeRunnable(() -> {}));
    RateLimiter limiter =
        RateLimiter.of(
            "ledger",
            RateLimiterConfig.custom()
                .limitForPeriod(1)
                .limitRefreshPeriod(Duration.ofDays(1))
                .timeoutDuration(Duration.ZERO)
                .build());
    limiter.acquirePermission();
    assertRow(UNAVAILABLE, () -> limiter.executeRunnable(() -> {}));
  }

  @Test
  void timeLimiterIs504() {
    TimeLimiter limiter = TimeLimiter.of(Duration.ofMillis(1));
    assertRow(TIMEOUT, () -> limiter.executeFutureSupplier(CompletableFuture::new));
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    try {
      assertRow(
          TIMEOUT,
          () ->
              limiter
                  .executeCompletionStage(timer, CompletableFuture<String>::new)
                  .toCompletableFuture()
                  .join());
    } finally {
      timer.shutdownNow();
    }
  }

  @Test
  void otherTimeOutsAndInputFailuresDoNotMatch(@TempDir Path folder) {
    int port = URI.create(other.serve((request, out) -> OtherService.stall())).getPort();
    assertRow(
        NO_MATCH,
        () -> {
          try (Socket database = new Socket(InetAddress.getLoopbackAddress(), port)) {
            database.setSoTimeout(1);
            throw new IllegalStateException("Read " + database.getInputStream().read());
          }
        });
    assertRow(
        NO_MATCH, () -> new Socket(InetAddress.getLoopbackAddress(), Fixtures.freePort()).close());
    assertRow(NO_MATCH, () -> new CompletableFuture<>().get(1, TimeUnit.MILLISECONDS));
    assertRow(NO_MATCH, () -> Mono.error(new DecodingException("The caller's own")).block());
    assertRow(NO_MATCH, () -> Files.readString(folder));
  }

  @Test
  void reactorsOwnLimitsOnACallAreTimeOuts() {
    String silent = other.serve((request, out) -> OtherService.stall());
    Mono<String> call = WebClient.create(silent).get().retrieve().bodyToMono(String.class);
    Duration limit = Duration.ofMillis(20);
    assertRow(TIMEOUT, () -> call.timeout(limit).block());
    assertRow(TIMEOUT, () -> call.block(limit));
    assertRow(TIMEOUT, () -> call.blockOptional(limit));
  }

  @Test
  void ourOwnFaultDuringACallDoesNotMatch(@TempDir Path folder) {
    String url = other.answering(200, "{}", JSON);
    String silent = other.serve((request, out) -> OtherService.stall());
    Path missing = folder.resolve("no/such");
    HttpRequest request = HttpRequest.newBuilder(URI.create(url)).build();
    assertRow(NO_MATCH, () -> Client.HTTP.send(request, BodyHandlers.ofFile(missing)));
    RestClient rest = RestClient.create();
    assertRow(
        NO_MATCH,
        () ->
            rest.post()
                .uri(silent)
                .body(new FileSystemResource(missing))
                .retrieve()
                .toBodilessEntity());
    WebClient web = WebClient.builder().clientConnector(new ReactorClientHttpConnector()).build();
    for (Mono<String> source :
        List.of(
            Mono.<String>error(new SQLException("No rows")), Mono.fromSupplier(Basket::toJson))) {
      assertRow(
          NO_MATCH,
          () ->
              web.post()
                  .uri(silent)
                  .body(source, String.class)
                  .retrieve()
                  .toBodilessEntity()
                  .block());
    }
  }

  @Test
  void wrapperIsLookedThroughUnlessItHasAMeaningOfItsOwn() {
    Throwable failure = catchThrowable(() -> Client.FEIGN.get(other.answering(404, ""), null));
    assertRow(
        REJECTED,
        () -> {
          throw new IOException("Cannot ship", failure);
        });
    assertRow(
        "400 SOLD_OUT DEAD_LETTER 65",
        () -> {
          throw new BusinessException("SOLD_OUT", "Sold out", failure);
        });
  }

  @Test
  void ownExceptionForACodeKeepsItsMeaningWhenRetriesRunOut() {
    String url = other.answering(409, "{\"code\":\"LOW\"}", JSON);
    ProblemReader reader = READER.onCode("LOW", p -> new BusinessException("SOLD_OUT", "Sold out"));
    Mono<String> call =
        WebClient.builder()
            .apply(new WebClientProblems(reader))
            .build()
            .get()
            .uri(url)
            .retrieve()
            .bodyToMono(String.class);
    assertRow("400 SOLD_OUT DEAD_LETTER 65", () -> call.retryWhen(Retry.max(1)).block());
    RetryTemplate retries =
        new RetryTemplate(RetryPolicy.builder().maxRetries(1).delay(Duration.ZERO).build());
    assertRow("400 SOLD_OUT DEAD_LETTER 65", () -> retries.execute(call::block));
  }

  @Test
  void rulesWin() {
    Throwable failure = catchThrowable(() -> Client.JDK.get(other.answering(404, ""), READER));
    Outcome outcome =
        Mishap.builder()
            .set("mishap.presets", "clients")
            .onCode("UPSTREAM_REJECTED", rule -> rule.status(424).discard())
            .build()
            .handle(failure, Channel.of(Channel.Kind.QUEUE, "orders"));
    assertThat(outcome.status()).isEqualTo(424);
    assertThat(outcome.action()).isEqualTo(Action.DISCARD);
  }
}
