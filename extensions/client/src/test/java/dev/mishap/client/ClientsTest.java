package dev.mishap.client;

import static dev.mishap.client.OtherService.chunk;
import static dev.mishap.client.OtherService.head;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.ValidationException;
import dev.mishap.port.CauseChain;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** The reader behind each client, against real servers. */
@Timeout(value = 40, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClientsTest {
  private static final ProblemReader READER = ProblemReader.create();
  private static final String CHUNKED = "Transfer-Encoding: chunked";
  private static final byte[] START = "{\"code\":\"BUSY\",\"detail\":\"".getBytes(UTF_8);

  @RegisterExtension final LogCapture log = new LogCapture();
  @RegisterExtension final OtherService other = new OtherService();

  private static RemoteProblemException problem(ThrowingCallable call) {
    Throwable thrown = CauseChain.of(catchThrowable(call)).unwrap();
    assertThat(thrown).isInstanceOf(RemoteProblemException.class);
    return (RemoteProblemException) thrown;
  }

  private static Outcome handle(Throwable thrown) {
    return Mishap.create().handle(thrown, OtherService.channel(Map.of()));
  }

  @ParameterizedTest
  @EnumSource
  void successIsUnchanged(Client client) throws Exception {
    String url = other.answering(200, "{\"available\":3}", "Content-Type: application/json");
    assertThat(client.get(url, READER)).isEqualTo(new Client.Stock(3));
  }

  @ParameterizedTest
  @EnumSource
  void anotherMishapsAnswerIsReadWhole(Client client) {
    List<FieldError> fields = List.of(new FieldError("items[0].count", "is too high"));
    String url =
        other.throwing(
            new ValidationException("STOCK.LOW", "Za ma\u0142o", fields)
                .withMember("available", 100));
    RemoteProblemException problem = problem(() -> client.get(url + "?key=k3y", READER));
    assertThat(problem.status()).isEqualTo(400);
    assertThat(problem.code()).isEqualTo("STOCK.LOW");
    assertThat(problem.fieldErrors()).isEqualTo(fields);
    assertThat(problem.members()).isEqualTo(Map.of("available", 100));
    assertThat(problem.incidentId()).isEqualTo(Fixtures.idIn(log.text()));
    assertThat(problem)
        .hasMessage(
            "GET " + url + " answered 400 STOCK.LOW: Za ma\u0142o [items[0].count: is too high]");
  }

  @ParameterizedTest
  @EnumSource
  void nothingOfTheReplyReachesOurCaller(Client client) {
    String url =
        other.throwing(
            HttpException.tooManyRequests("ledger is busy", Duration.ofSeconds(30))
                .withMember("ledger", 7));
    RemoteProblemException problem = problem(() -> client.get(url, READER));
    assertThat(problem.retryAfter()).hasSeconds(30);
    Outcome ours = handle(problem);
    assertThat(ours.status()).isEqualTo(500);
    assertThat(ours.body() + ours.headers())
        .doesNotContain("ledger", "Retry-After", problem.incidentId());
  }

  @ParameterizedTest
  @EnumSource
  void ownExceptionForACodeAnswersAndKeepsTheOtherIncident(Client client) {
    String url =
        other.throwing(new BusinessException("STOCK.LOW", "Low").withMember("available", 100));
    ProblemReader reader =
        READER.onCode(
            "STOCK.LOW",
            problem ->
                new BusinessException("ORDER.TOO_LARGE", "Order fewer")
                    .withMember("most", problem.member("available", Long.class)));
    Outcome ours = handle(catchThrowable(() -> client.get(url, reader)));
    assertThat(ours.status()).isEqualTo(400);
    assertThat(ours.body()).contains("\"code\":\"ORDER.TOO_LARGE\",\"most\":100");
    assertThat(log.messages().get(1))
        .contains("upstreamIncident=" + Fixtures.idIn(log.messages().get(0)));
  }

  @ParameterizedTest
  @EnumSource
  void emptyBodyGivesTheStatus(Client client) {
    String url = other.answering(401, "", "WWW-Authenticate: Bearer");
    assertThat(problem(() -> client.get(url, READER))).hasMessage("GET " + url + " answered 401");
  }

  @ParameterizedTest
  @EnumSource
  void compressedBodyIsUnpackedWithinTheBound(Client client) throws Exception {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(START);
      out.write("x".repeat(1_000_000).getBytes(UTF_8));
    }
    String url = other.answering(500, packed.toByteArray(), "Content-Encoding: gzip");
    RemoteProblemException problem = problem(() -> client.get(url, READER));
    assertThat(problem.code()).isEqualTo("BUSY");
    assertThat(problem.body()).hasSize(BoundedBody.MOST_BYTES);
  }

  @ParameterizedTest
  @EnumSource
  void endlessBodyIsCut(Client client) throws Exception {
    CompletableFuture<Void> hungUp = new CompletableFuture<>();
    String url =
        other.serve(
            (request, out) -> {
              try {
                out.write(head(500, CHUNKED));
                chunk(out, START);
                while (true) {
                  chunk(out, "x".repeat(8192).getBytes(UTF_8));
                }
              } finally {
                hungUp.complete(null);
              }
            });
    RemoteProblemException problem = problem(() -> client.get(url, READER));
    assertThat(problem.code()).isEqualTo("BUSY");
    assertThat(problem.body()).hasSize(BoundedBody.MOST_BYTES);
    assertThat(problem.getMessage()).hasSizeLessThan(600);
    // Spring's connector for the JDK's client passes no cancellation on, with or without a reader.
    if (client != Client.WEB_CLIENT_JDK) {
      assertThat(hungUp).succeedsWithin(Duration.ofSeconds(20));
    }
  }

  /** Apache's client reads a body that it unpacks to its end, and has no way to abort that. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*APACHE")
  @Tag("ci")
  void endlessCompressedBodyIsCut(Client client) {
    String url =
        other.serve(
            (request, out) -> {
              out.write(head(500, CHUNKED, "Content-Encoding: gzip"));
              ByteArrayOutputStream packed = new ByteArrayOutputStream();
              GZIPOutputStream zip = new GZIPOutputStream(packed, true);
              zip.write(START);
              for (Random random = new Random(27); true; packed.reset()) {
                zip.write(new BigInteger(1024, random).toString(32).getBytes(UTF_8));
                zip.flush();
                chunk(out, packed.toByteArray());
              }
            });
    assertThat(problem(() -> client.get(url, READER)).code()).isEqualTo("BUSY");
  }

  @ParameterizedTest
  @EnumSource
  void bodyThatBreaksOffStillGivesTheStatus(Client client) {
    String url =
        other.serve(
            (request, out) -> {
              out.write(head(409, "Content-Length: 1000"));
              out.write(START);
            });
    assertThat(problem(() -> client.get(url, READER)).status()).isEqualTo(409);
  }

  @Test
  @Tag("ci")
  void bodyThatDripsIsGivenUp() {
    String url =
        other.serve(
            (request, out) -> {
              out.write(head(500, CHUNKED));
              chunk(out, START);
              while (true) {
                chunk(out, new byte[] {'x'});
                Thread.sleep(50);
              }
            });
    List<CompletableFuture<String>> codes =
        Stream.of(Client.values())
            .map(
                client ->
                    CompletableFuture.supplyAsync(
                        () -> problem(() -> client.get(url, READER)).code(),
                        task -> new Thread(task, client.name()).start()))
            .toList();
    for (int i = 0; i < codes.size(); i++) {
      assertThat(codes.get(i))
          .as(List.of(Client.values()).get(i).name())
          .succeedsWithin(Duration.ofSeconds(30))
          .isEqualTo("BUSY");
    }
  }

  @Test
  void cancellingTheFutureEndsTheRequest() {
    CompletableFuture<Void> asked = new CompletableFuture<>();
    CompletableFuture<Void> hungUp = new CompletableFuture<>();
    String url =
        other.serve(
            (request, out) -> {
              try {
                out.write(head(200, CHUNKED));
                while (true) {
                  chunk(out, START);
                  asked.complete(null);
                }
              } finally {
                hungUp.complete(null);
              }
            });
    HttpRequest request = HttpRequest.newBuilder(URI.create(url)).build();
    var reply = READER.sendAsync(Client.HTTP, request, BodyHandlers.discarding());
    asked.join();
    reply.cancel(true);
    assertThat(hungUp).succeedsWithin(Duration.ofSeconds(20));
  }

  @Test
  void handlerOfOneRequestComesFirst() {
    String url = other.answering(404, "gone");
    RestClient rest = RestClient.builder().apply(new RestClientProblems(READER)).build();
    assertThat(
            rest.get()
                .uri(url)
                .retrieve()
                .onStatus(status -> true, (request, response) -> {})
                .body(String.class))
        .isEqualTo("gone");
    WebClient web = WebClient.builder().apply(new WebClientProblems(READER)).build();
    assertThat(
            web.get()
                .uri(url)
                .retrieve()
                .onStatus(status -> true, response -> Mono.empty())
                .bodyToMono(String.class)
                .block())
        .isEqualTo("gone");
  }
}
