package dev.mishap.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.acme.ShopApplication;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Runs one application with and without the starter, and compares them over sockets. */
class StarterTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String CLERK =
      "Authorization: Basic " + Base64.getEncoder().encodeToString("clerk:test".getBytes(UTF_8));
  private static final String JSON = "Content-Type: application/json";
  private static ConfigurableApplicationContext with;
  private static ConfigurableApplicationContext without;

  @RegisterExtension final LogCapture log = new LogCapture();

  @BeforeAll
  static void start() {
    without =
        SpringApplication.run(
            ShopApplication.class,
            "--spring.autoconfigure.exclude=" + MishapAutoConfiguration.class.getName());
    with = SpringApplication.run(ShopApplication.class);
  }

  @AfterAll
  static void stop() {
    with.close();
    without.close();
  }

  @BeforeEach
  void forget() {
    events().clear();
  }

  private static List<String> events() {
    return with.getBean(ShopApplication.class).events;
  }

  private static HttpResponse<String> call(
      ConfigurableApplicationContext app, String line, String header, String body)
      throws Exception {
    String[] parts = line.split(" ", -1);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(
                    "http://127.0.0.1:"
                        + app.getEnvironment().getProperty("local.server.port")
                        + parts[1]))
            .method(parts[0], HttpRequest.BodyPublishers.ofString(body));
    return CLIENT.send(
        (header.isEmpty() ? request : request.headers(header.split(": ", -1))).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private static String get(String path) throws Exception {
    return call(with, "GET " + path, "", "").body();
  }

  static Stream<Arguments> failures() {
    return Stream.of(
        Arguments.of(500, "GET /throw/unknown", "", ""),
        Arguments.of(500, "GET /filter", "", ""),
        Arguments.of(404, "GET /nowhere", "", ""),
        Arguments.of(410, "GET /throw/annotated", "", ""),
        Arguments.of(410, "GET /throw/wrapped", "", ""),
        Arguments.of(410, "GET /later", "", ""),
        Arguments.of(402, "GET /throw/status", "", ""),
        Arguments.of(429, "GET /throw/problem", "", ""),
        Arguments.of(400, "GET /number", "", ""),
        Arguments.of(400, "GET /number?n=x", "", ""),
        Arguments.of(400, "GET /number?n=0", "", ""),
        Arguments.of(400, "GET /number?n=%ff", "", ""),
        Arguments.of(400, "POST /customers", JSON, "{"),
        Arguments.of(400, "POST /customers", JSON, "{\"age\":3}"),
        Arguments.of(405, "DELETE /number", "", ""),
        Arguments.of(406, "GET /number?n=1", "Accept: image/png", ""),
        Arguments.of(415, "POST /customers", "Content-Type: text/csv", "a"),
        Arguments.of(
            413,
            "POST /upload",
            "Content-Type: multipart/form-data; boundary=b",
            "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\n"
                + "x".repeat(2000)
                + "\r\n--b--\r\n"),
        Arguments.of(503, "GET /slow", "", ""),
        Arguments.of(401, "GET /admin", "Accept: application/json", ""),
        Arguments.of(403, "GET /admin", CLERK, ""),
        Arguments.of(403, "GET /method", CLERK, ""));
  }

  @ParameterizedTest(name = "{0} for {1}")
  @MethodSource("failures")
  void statusAndHeadersAreSpringsAndTheAnswerIsMishaps(
      int status, String line, String header, String body) throws Exception {
    HttpResponse<String> plain = call(without, line, header, body);
    HttpResponse<String> ours = call(with, line, header, body);
    assertThat(List.of(plain.statusCode(), ours.statusCode())).containsOnly(status);
    for (String name :
        List.of("Allow", "Accept", "Retry-After", "WWW-Authenticate", "X-Frame-Options")) {
      assertThat(String.join(", ", ours.headers().allValues(name)))
          .as(name)
          .isEqualTo(String.join(", ", new LinkedHashSet<>(plain.headers().allValues(name))));
    }
    assertThat(ours.body()).doesNotContain("private", "Exception", "java.", "static resource");
    assertThat(log.only().getFormattedMessage()).contains(Fixtures.idIn(ours.body()));
    assertThat(events()).isEmpty();
  }

  @Test
  void whatIsNoFailureOfOursIsUntouched() throws Exception {
    assertThat(get("/events"))
        .contains("tick")
        .isEqualTo(call(without, "GET /events", "", "").body());
    assertThat(get("/throw/handled")).isEqualTo("The application's own");
    assertThat(call(with, "GET /throw/unmodified", "", "").statusCode()).isEqualTo(304);
    for (String path : List.of("/admin", "/method")) {
      assertThat(
              call(with, "GET " + path, "Accept: text/html", "")
                  .headers()
                  .firstValue("Location")
                  .orElseThrow())
          .contains("/login");
    }
    assertThat(log.events()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"/silence, text/event-stream", "/slow, application/json"})
  void timeOutIsOneWarningAsInPlainBoot(String path, String type) throws Exception {
    assertThat(call(with, "GET " + path, "Accept: " + type, "").statusCode()).isEqualTo(503);
    assertThat(log.only().getLevel()).hasToString("WARN");
    assertThat(log.only().getThrowableProxy()).isNull();
  }

  @Test
  void filterThatComesBeforeOursIsAnsweredInItsErrorDispatch() throws Exception {
    assertThat(get("/first")).contains(Fixtures.idIn(log.only().getFormattedMessage()));
  }

  @Test
  void validationFailuresAreErrorsWithoutTheirValues() throws Exception {
    String body =
        call(with, "POST /customers", JSON, "{\"nickname\":\"hunter2\",\"age\":3}").body();
    assertThat(body)
        .contains(
            "\"errors\":[{\"field\":\"age\",\"message\":\"must be greater than or equal to 18\",\"code\":\"Min\"},{\"field\":\"nickname\",\"message\":\"is not valid\",\"code\":\"Size\"}]");
    assertThat(log.text()).contains("rejected value [********]").doesNotContain("[hunter2]");
    assertThat(get("/number?n=0")).contains("\"field\":\"n\"");
    assertThat(get("/validated?age=3")).contains("\"status\":400", "\"field\":\"age\"");
  }

  @Test
  void yamlBeansAndCustomizerArePickedUp() throws Exception {
    assertThat(get("/throw/ruled"))
        .contains("\"status\":409", "\"title\":\"Customized\"", "\"region\":\"north\"");
    assertThat(log.text()).contains("taxNumber=********");
    assertThat(events()).containsExactly("first", "second");
    assertThat(get("/throw/problem")).contains("\"quota\":10");
  }

  @Test
  void asyncAndScheduledFailuresAreReportedOnce() {
    with.getBean(ShopApplication.Jobs.class).forgotten();
    assertThat(catchThrowable(with.getBean(ShopApplication.Jobs.class).promised()::join))
        .hasRootCauseMessage("from a future");
    assertThat(catchThrowable(with.getBean(ShopApplication.Jobs.class).returned()::join))
        .hasRootCauseMessage("returned");
    with.getBean(ShopApplication.class).scheduledFailures.set(2);
    await()
        .untilAsserted(
            () ->
                assertThat(
                        log.messages().stream()
                            .map(
                                message ->
                                    message.replaceAll(".*Exception: | \\(fingerprint.*", "")))
                    .containsExactlyInAnyOrder(
                        "from a void method",
                        "from a future",
                        "returned",
                        "from a schedule",
                        "from a schedule"));
    assertThat(log.events())
        .filteredOn(event -> event.getFormattedMessage().contains("@Async"))
        .allMatch(event -> event.getThreadName().startsWith("task-"));
  }

  @Test
  void metadataDescribesEverySetting() throws IOException {
    JsonNode metadata =
        new ObjectMapper()
            .readTree(
                Fixtures.root()
                    .resolve(
                        "extensions/spring-boot-starter/src/main/resources/META-INF/spring-configuration-metadata.json")
                    .toFile());
    assertThat(
            metadata
                .get("properties")
                .valueStream()
                .map(
                    property ->
                        property.get("name").asText() + property.path("defaultValue").asText()))
        .containsExactlyElementsOf(
            Pattern.compile("(?m)^\\| `(mishap[\\w.-]*\\w)[^`]*` \\| (?:`(.*?)`)?")
                .matcher(
                    Files.readString(Fixtures.root().resolve("docs/settings.md"))
                        + Files.readString(Fixtures.root().resolve("docs/spring-boot.md")))
                .results()
                .map(row -> row.group(1) + requireNonNullElse(row.group(2), ""))
                .toList());
  }
}
