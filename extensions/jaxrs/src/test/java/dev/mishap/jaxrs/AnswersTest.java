package dev.mishap.jaxrs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.Failures;
import com.acme.Shop;
import dev.mishap.Mishap;
import dev.mishap.jaxrs.Site.Reply;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.client.Client;
import jakarta.ws.rs.client.ClientBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.LoggerFactory;

/** What a caller gets for a failure that the application leaves to Mishap. */
class AnswersTest {
  @RegisterExtension final Logs log = new Logs();

  static Stream<Arguments> stages() {
    return Server.both().stream()
        .flatMap(
            server ->
                Stream.of(
                        "pre-matching",
                        "request-filter",
                        "locator",
                        "reader-interceptor",
                        "resource",
                        "response-filter",
                        "writer-interceptor",
                        "stream",
                        "suspend",
                        "resume",
                        "stage",
                        "failed-stage")
                    .filter(stage -> !(server.isNetty() && stage.equals("writer-interceptor")))
                    .map(stage -> Arguments.of(server, stage)));
  }

  @ParameterizedTest
  @MethodSource("stages")
  void failureInAnyStageGetsItsRulesAnswer(Server server, String stage) throws IOException {
    Site site = log.of(server, App.PLAIN);
    for (var expected :
        new TreeMap<>(
                Map.of(
                    "bug",
                    500,
                    "checked",
                    500,
                    "error",
                    500,
                    "validator",
                    500,
                    "ruled",
                    404,
                    "wrapped",
                    404,
                    "web",
                    401))
            .entrySet()) {
      Reply reply = site.failIn(stage, expected.getKey());
      log.assertAnswered(reply, expected.getValue());
      assertThat(reply.values("Access-Control-Allow-Origin"))
          .as(expected.getKey())
          .containsExactly("*");
    }
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void webApplicationExceptionKeepsEveryValueOfItsHeaders(Server server) throws IOException {
    Reply reply = log.of(server, App.PLAIN).get("/throw/web");
    log.assertAnswered(reply, 401);
    assertThat(reply.values("Cache-Control")).containsExactly("max-age=5");
    if (server.isNetty()) {
      // RESTEasy's adapter itself sends only the last of several texts.
      assertThat(reply.values("WWW-Authenticate")).contains("Basic realm=\"shop\"");
      return;
    }
    assertThat(reply.values("WWW-Authenticate")).containsExactly("Bearer", "Basic realm=\"shop\"");
    assertThat(reply.values("Set-Cookie"))
        .map(cookie -> cookie.split(";", -1)[0])
        .containsExactlyInAnyOrder("a=1", "b=2");
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void requestThatFitsNoResourceKeepsItsStatus(Server server) throws IOException {
    Site site = log.of(server, App.PLAIN);
    log.assertAnswered(site.get("/no/such"), 404);
    log.assertAnswered(site.get("/number", "Accept", "application/json"), 406);
    log.assertAnswered(site.call("POST", "/orders", "text", "Content-Type", "image/png"), 415);
    log.assertAnswered(site.get("/number?n=many"), 404);
    log.assertAnswered(site.get("/number", "Count", "many"), 400);
    Reply refused = site.get("/echo");
    log.assertAnswered(refused, 405);
    assertThat(String.join(",", refused.values("Allow"))).contains("POST");
  }

  @Test
  void applicationsInterceptorCompressesTheAnswer() throws IOException {
    Site site = log.of(Server.JETTY, App.PLAIN);
    try (Socket socket =
        site.send("GET /throw/ruled HTTP/1.0\r\nHost: shop\r\nAccept-Encoding: gzip\r\n\r\n")) {
      byte[] reply = socket.getInputStream().readAllBytes();
      int body = new String(reply, ISO_8859_1).indexOf("\r\n\r\n") + 4;
      assertThat(new String(reply, 0, body, ISO_8859_1)).contains("Content-Encoding: gzip");
      assertThat(new GZIPInputStream(new ByteArrayInputStream(reply, body, reply.length - body)))
          .asString(UTF_8)
          .contains("order.missing");
    }
  }

  @Test
  void unreadBodyEndsTheConnectionWithAWarning() throws IOException {
    Site site = log.of(Server.JETTY, App.PLAIN);
    assertThat(site.postJson("/no/such", "{}").values("Connection")).containsExactly("close");
    assertThat(site.postJson("/orders", "{}").values("Connection")).isEmpty();
  }

  /** As a servlet, each implementation refuses these with sendError, before any provider runs. */
  @Test
  void malformedHeaderIsTheClientsFault() throws IOException {
    Site site = log.of(Server.STANDALONE, App.PLAIN);
    log.assertAnswered(site.call("POST", "/orders", null, "Content-Type", "no;type/"), 400);
    log.assertAnswered(site.get("/number", "Accept", "text/plain;q=much, /;;="), 400);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void missingWriterIsAServerError(Server server) throws IOException {
    log.assertAnswered(log.of(server, App.PLAIN).get("/unwritable"), 500);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void timeOutIsA503(Server server) throws IOException {
    log.assertAnswered(log.of(server, App.PLAIN).get("/timeout"), 503);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void failureAfterResumingAnotherRequestIsAnswered(Server server) throws IOException {
    Site site = log.of(server, App.PLAIN);
    try (Socket parked =
        site.send("GET /park HTTP/1.1\r\nHost: shop\r\nConnection: close\r\n\r\n")) {
      Logs.waitUntil(() -> !Shop.PARKED.isEmpty());
      log.assertAnswered(site.get("/wake"), 404);
      assertThat(new String(parked.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 200");
    }
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void headGetsTheHeadersAlone(Server server) throws IOException {
    Reply reply = log.of(server, App.PLAIN).call("HEAD", "/throw/ruled", null);
    assertThat(reply.status()).isEqualTo(404);
    assertThat(reply.body()).isEmpty();
    assertThat(log.only().getFormattedMessage()).contains("HEAD /throw/ruled", reply.incident());
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void redirectGoesToTheLocationAsGiven(Server server) throws IOException {
    Reply reply = log.of(server, App.PLAIN).get("/throw/redirected");
    assertThat(reply.status()).isEqualTo(303);
    assertThat(reply.values("Location")).containsExactly("/login");
    assertThat(reply.body()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void secretsOfTheRequestAreMasked(Server server) throws IOException {
    List<String> secrets =
        Stream.of("form", "header", "query").map(place -> "qz7" + place + "Xw41").toList();
    log.of(server, App.PLAIN)
        .call(
            "POST",
            "/login?token=" + secrets.get(2),
            "password=" + secrets.get(0),
            "Content-Type",
            "application/x-www-form-urlencoded",
            "X-Api-Key",
            secrets.get(1));
    assertThat(log.only().getFormattedMessage()).contains("POST /login");
    assertThat(log.text()).contains("Refused", "127.0.0.1").doesNotContain(secrets);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void debugModeShowsTheTraceAndServesTheHistory(Server server) throws IOException {
    Site site = log.of(server, App.DEBUG);
    Reply page = site.get("/throw/bug", "Accept", "text/html,*/*;q=0.8");
    assertThat(page.body()).contains(Failures.INTERNAL, "Shop");
    String link = "/_mishap/" + page.incident();
    assertThat(site.get("/_mishap").body()).contains(link);
    assertThat(site.get(link).body()).contains(Failures.INTERNAL);
    assertThat(server.running(App.PLAIN).get("/_mishap").status()).isEqualTo(404);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void logLinesBelongToTheirOwnRequest(Server server) throws IOException {
    var lines = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("breadcrumbs");
    var appender = new dev.mishap.logback.BreadcrumbAppender();
    appender.setContext(lines.getLoggerContext());
    appender.start();
    lines.setLevel(ch.qos.logback.classic.Level.INFO);
    lines.setAdditive(false);
    lines.addAppender(appender);
    try {
      Site site = log.of(server, App.DEBUG);
      String[] html = {"Accept", "text/html,*/*;q=0.8"};
      assertThat(site.get("/logged/apples", html).body()).contains("saw apples");
      assertThat(site.get("/logged/pears", html).body())
          .contains("saw pears")
          .doesNotContain("saw apples");
      assertThat(site.get("/logged-async/plums", html).body())
          .contains("saw plums")
          .doesNotContain("saw pears");
      assertThat(site.get("/logged/figs", html).body()).doesNotContain("saw plums");
    } finally {
      lines.detachAndStopAllAppenders();
    }
  }

  @Test
  void unknownImplementationIsAnsweredThroughTheStandardApi() throws IOException {
    Site site = log.of(Server.STANDALONE, App.UNKNOWN_IMPLEMENTATION);
    log.assertAnswered(site.get("/throw/bug"), 500);
    log.assertAnswered(site.get("/throw/web"), 401);
    log.assertAnswered(site.failIn("resume", "ruled"), 404);
    assertThat(site.get("/throw/418").body()).isEqualTo("narrow");
    assertThat(site.get("/throw/moved").status()).isEqualTo(302);
  }

  @Test
  void featureDoesNothingOnAClient() {
    Site site = log.of(Server.STANDALONE, App.PLAIN);
    MishapFeature feature = new MishapFeature(Mishap.create());
    try (Client client = ClientBuilder.newClient().register(feature)) {
      assertThatThrownBy(
              () -> client.target(site.url("/status/404?body=no")).request().get(String.class))
          .isInstanceOf(NotFoundException.class);
      assertThat(client.getConfiguration().isEnabled(feature)).isFalse();
    }
    assertThat(log.entries()).isEmpty();
  }
}
