package com.acme.contract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import com.fasterxml.jackson.databind.JsonNode;
import dev.mishap.testing.LogCapture;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every HTTP port promises. Only {@code knownGap} names a port. */
@ParameterizedClass(name = "{0}")
@MethodSource("ports")
@Timeout(120)
class PortContractTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @RegisterExtension final LogCapture log = new LogCapture();
  private final Port port;

  PortContractTest(Port port) {
    this.port = port;
  }

  /** The build names the ports that can share its class path. */
  static Stream<Port> ports() {
    return Stream.of(System.getProperty("ports", "SERVLET,JDK,VERTX").split(","))
        .map(Port::valueOf);
  }

  @Test
  void successIsLeftAlone() throws Exception {
    HttpResponse<String> answer = get("/shop/fine");
    assertThat(answer.statusCode()).isEqualTo(200);
    assertThat(answer.body()).hasSize(Shop.CHUNK.length);
    assertThat(header(answer, "ETag")).isEqualTo("\"1\"");
    assertThat(answer.headers().map()).doesNotContainKeys("Incident-Id", "Cache-Control", "Vary");
    assertThat(entries("/shop/fine")).isEmpty();
  }

  @Test
  void applicationsOwnErrorIsLeftAlone() throws Exception {
    HttpResponse<String> answer = get("/shop/own-error");
    assertThat(answer.statusCode()).isEqualTo(422);
    assertThat(answer.body()).hasSize(Shop.CHUNK.length);
    assertThat(entries("/shop/own-error")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/shop/bug", "/shop/error"})
  void bugIsLoggedOnceAndShowsNothingInternal(String path) throws Exception {
    HttpResponse<String> answer = get(path + "?page=2&token=hunter2hunter2");
    String id = header(answer, "Incident-Id");
    assertThat(answer.statusCode()).isEqualTo(500);
    assertThat(answer.body()).contains(id).doesNotContain(Shop.INTERNAL, "com.acme", "java.lang");
    assertThat(header(answer, "Cache-Control")).contains("no-store");
    assertThat(onlyEntry(path).getLevel()).isEqualTo(Level.ERROR);
    assertThat(log.text())
        .contains(id, Shop.INTERNAL, "GET " + path, "page=2", "127.0.0.1")
        .doesNotContain("hunter2");
  }

  @Test
  void ruleGivesStatusCodeAndMessage() throws Exception {
    HttpResponse<String> answer = get("/shop/missing");
    assertThat(answer.statusCode()).isEqualTo(404);
    assertThat(answer.body()).contains("\"ORDER.MISSING\"", "No order 7");
    assertThat(onlyEntry("/shop/missing").getFormattedMessage()).contains("404 ORDER.MISSING");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"items":[{"count":"two"}]}                | items[0].count | typeMismatch   | must be a whole number
          {"items":[{"count":1},{}]}                 | items[1].count | required       | is required
          {"items":[{"count":9999999999}]}           | items[0].count | outOfRange     | must be a whole number from -2147483648 to 2147483647
          {"items":[{"count":1,"size":"two"}]}       | items[0].size  | typeMismatch   | must be one of: small, large
          {"items":[{"count":13}]}                   | items[0]       | invalid        | is not valid
          {"due_on":"two"}                           | due_on         | typeMismatch   | must be a date
          {"id":"two"}                               | id             | typeMismatch   | must be a UUID
          {"means":{"type":"two"}}                   | means.type     | unknownSubtype | must be one of: card
          {"means":{"valid_to":"two","type":"card"}} | means.valid_to | typeMismatch   | must be a whole number
          {"items":[{"count":1]}                     | ''             | malformed      | is malformed at line 1, column 2
          """)
  void bodyThatCannotBeBoundNamesItsField(String body, String field, String code, String message)
      throws Exception {
    HttpResponse<String> answer = order(body);
    assertThat(answer.statusCode()).isEqualTo(400);
    JsonNode errors = Orders.JSON.readTree(answer.body()).path("errors");
    assertThat(errors).as(answer.body()).hasSize(1);
    assertThat(errors.at("/0/field").asText()).isEqualTo(field);
    assertThat(errors.at("/0/code").asText()).isEqualTo(code);
    assertThat(errors.at("/0/message").asText()).startsWith(message);
    assertThat(answer.body()).doesNotContain("two", "9999999999", Shop.INTERNAL, "acme", "java");
    assertThat(onlyEntry("/orders").getLevel()).isEqualTo(Level.INFO);
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "reader", "jackson3", "write"})
  void jacksonsFailureOnAnythingButTheBodyIsABug(String then) throws Exception {
    HttpResponse<String> answer = order("{\"then\":\"" + then + "\"}");
    assertThat(answer.statusCode()).isEqualTo(500);
    assertThat(answer.body()).doesNotContain("errors");
    assertThat(onlyEntry("/orders").getLevel()).isEqualTo(Level.ERROR);
  }

  private HttpResponse<String> order(String body) throws Exception {
    return CLIENT.send(
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port.number(false) + "/orders"))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  @Test
  void exceptionGivesHeaders() throws Exception {
    HttpResponse<String> answer = get("/shop/busy");
    assertThat(answer.statusCode()).isEqualTo(429);
    assertThat(header(answer, "Retry-After")).isEqualTo("30");
  }

  @ParameterizedTest
  @CsvSource({
    "/shop/missing, */*, application/problem+json",
    "/shop/missing, application/xml, application/problem+xml",
    "/shop/missing, text/html, text/html",
    "/shop/missing, text/plain, text/plain",
    "/shop/missing, image/png, application/problem+json",
    "/shop/api, text/html, application/problem+json"
  })
  void formatIsNegotiated(String path, String accept, String type) throws Exception {
    HttpResponse<String> answer = get(path, "Accept", accept);
    assertThat(answer.statusCode()).isEqualTo(404);
    assertThat(header(answer, "Content-Type")).startsWith(type);
    assertThat(answer.body()).contains("No order 7");
  }

  @Test
  void browserGetsTheApplicationsPage() throws Exception {
    assertThat(get("/shop/conflict", "Accept", "text/html").body())
        .contains("<h1>Our own page: Conflict</h1>");
  }

  @Test
  void answerIsInTheCallersLanguage() throws Exception {
    HttpResponse<String> answer = get("/shop/missing", "Accept-Language", "fr-CH, en;q=0.5");
    assertThat(answer.body().strip()).contains("Commande égarée").endsWith("}");
    assertThat(header(answer, "Content-Language")).isEqualTo("fr");
  }

  @Test
  void ruleRedirects() throws Exception {
    HttpResponse<String> answer = get("/shop/signed-out", "Accept", "text/html");
    assertThat(answer.statusCode()).isEqualTo(303);
    assertThat(answer.uri().resolve(header(answer, "Location"))).hasPath("/login");
  }

  @Test
  void headersOfTheAbandonedBodyGoAndOthersStay() throws Exception {
    HttpResponse<String> answer = get("/shop/headers");
    assertThat(answer.statusCode()).isEqualTo(500);
    assertThat(answer.body()).contains(header(answer, "Incident-Id"));
    assertThat(header(answer, "Content-Type")).startsWith("application/problem+json");
    assertThat(header(answer, "ETag") + header(answer, "Content-Disposition")).isEmpty();
    assertThat(header(answer, "Cache-Control")).isEqualTo("no-store");
    assertThat(header(answer, "Set-Cookie")).isEqualTo("basket=3");
    assertThat(header(answer, "Access-Control-Allow-Origin")).isEqualTo("*");
    assertThat(header(answer, "Vary")).contains("Origin", "Accept");
  }

  @Test
  void headHasNoBodyAndKeepsTheConnection() throws Exception {
    try (Socket socket = connect()) {
      send(socket, "HEAD /shop/missing HTTP/1.1\r\nHost: shop\r\n\r\n");
      assertThat(readHead(socket)).startsWith("HTTP/1.1 404").containsIgnoringCase("Incident-Id");
      send(socket, "GET /shop/fine HTTP/1.1\r\nHost: shop\r\n\r\n");
      assertThat(readHead(socket)).startsWith("HTTP/1.1 200");
      socket.getInputStream().readNBytes(Shop.CHUNK.length);
    }
  }

  @Test
  void unmappedPathIsAnIncident() throws Exception {
    HttpResponse<String> answer = get("/nowhere");
    assertThat(answer.statusCode()).isEqualTo(404);
    assertThat(header(answer, "Content-Type")).startsWith("application/problem+json");
    assertThat(onlyEntry("/nowhere").getLevel().isGreaterOrEqual(Level.WARN)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/shop/half-chunked", "/shop/half-fixed"})
  void halfABodyNeverLooksWhole(String path) {
    assertThatIOException().isThrownBy(() -> get(path)).isNotInstanceOf(HttpTimeoutException.class);
    assertThat(onlyEntry(path).getLevel()).isEqualTo(Level.ERROR);
    assertThat(log.text()).contains(Shop.INTERNAL);
  }

  @Test
  void entryHasTheRequestsEarlierLines() throws Exception {
    get("/shop/logged");
    String entry = onlyEntry("/shop/logged").getFormattedMessage();
    // WebFlux has no way to tell which request a thread is serving, and its page says so.
    assertThat(entry.split("Loading order 7", -1)).hasSize(port == Port.WEBFLUX ? 1 : 2);
  }

  @Test
  void uploadThatIsCutShortIsTheClientsFault() throws Exception {
    try (Socket socket = connect()) {
      send(
          socket,
          "POST /upload HTTP/1.1\r\nHost: shop\r\nContent-Type: text/plain\r\nContent-Length: 100\r\n\r\nabc");
      assertThat(Shop.UPLOADS.tryAcquire(60, SECONDS)).isTrue();
    }
    assertThat(onlyEntry("/upload").getLevel()).isEqualTo(Level.DEBUG);
  }

  @Test
  void clientThatLeavesIsNoError() throws Exception {
    try (Socket socket = connect()) {
      send(socket, "GET /shop/endless HTTP/1.1\r\nHost: shop\r\n\r\n");
      assertThat(readHead(socket)).startsWith("HTTP/1.1 200");
    }
    if (port == Port.WEBFLUX) {
      // Reactor cancels the body, and throws no exception that could be logged.
      assertThat(get("/shop/fine").statusCode()).isEqualTo(200);
      assertThat(entries("/shop/endless")).allMatch(entry -> entry.getLevel() == Level.DEBUG);
    } else {
      assertThat(onlyEntry("/shop/endless").getLevel()).as(log.text()).isEqualTo(Level.DEBUG);
    }
  }

  @Test
  void debugModeShowsThePageAndKeepsItsHistory() throws Exception {
    int server = port.number(true);
    HttpResponse<String> page =
        get(server, "/shop/bug", "Accept", "text/html", "Cookie", "basket=" + "c0ffee".repeat(3));
    String id = header(page, "Incident-Id");
    assertThat(page.statusCode()).isEqualTo(500);
    assertThat(page.body())
        .contains(Shop.INTERNAL, "IllegalStateException", "basket")
        .doesNotContain("c0ffee".repeat(3));
    assertThat(get(server, "/_mishap").body()).contains("/_mishap/" + id);
    HttpResponse<String> again = get(server, "/_mishap/" + id);
    assertThat(again.statusCode()).isEqualTo(200);
    assertThat(again.body()).contains(Shop.INTERNAL);
    for (String pasted :
        List.of(
            "/" + id.toUpperCase(Locale.ROOT) + "/",
            "/urn:uuid:" + id + "%20",
            "?q=+%22urn%3Auuid%3A" + id + "%22+")) {
      assertThat(get(server, "/_mishap" + pasted).body()).as(pasted).contains("id=\"stack\"", id);
    }
  }

  @Test
  void debugModeSaysThatNothingIsMappedUnlessTheApplicationRefused() throws Exception {
    int server = port.number(true);
    assertThat(get(server, "/shop/missing").body()).doesNotContain("Nothing is mapped");
    // The JDK's server leaves routing to the application, whose own 404 this is.
    assertThat(
            get(server, "/nowhere", "Accept", "text/html")
                .body()
                .contains("mapped to GET /nowhere."))
        .isEqualTo(port != Port.JDK);
    HttpRequest delete =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server + "/orders"))
            .DELETE()
            .build();
    HttpResponse<String> answer = CLIENT.send(delete, HttpResponse.BodyHandlers.ofString());
    assertThat(answer.body().contains("Nothing is mapped to DELETE /orders."))
        .as(answer.body())
        .isEqualTo(port != Port.JDK);
  }

  @Test
  void productionHasNoHistory() throws Exception {
    assertThat(get("/_mishap").statusCode()).isEqualTo(404);
  }

  private HttpResponse<String> get(String path, String... headers) throws Exception {
    return get(port.number(false), path, headers);
  }

  private static HttpResponse<String> get(int server, String path, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server + path))
            .timeout(Duration.ofSeconds(60));
    return CLIENT.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private static String header(HttpResponse<String> answer, String name) {
    return String.join(", ", answer.headers().allValues(name));
  }

  private Socket connect() throws Exception {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port.number(false));
    socket.setSoTimeout(60_000);
    return socket;
  }

  private static void send(Socket socket, String request) throws Exception {
    socket.getOutputStream().write(request.getBytes(ISO_8859_1));
  }

  private static String readHead(Socket socket) throws Exception {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      int next = socket.getInputStream().read();
      assertThat(next).as("the byte after '%s'", head).isNotNegative();
      head.append((char) next);
    }
    return head.toString();
  }

  private List<ILoggingEvent> entries(String path) {
    return log.events().stream()
        .filter(event -> event.getFormattedMessage().contains(" " + path + " "))
        .toList();
  }

  private ILoggingEvent onlyEntry(String path) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(20, SECONDS)
        .until(() -> !entries(path).isEmpty());
    assertThat(entries(path)).hasSize(1);
    return entries(path).get(0);
  }
}
