package com.example.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Mishap;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.StoredIncident;
import dev.mishap.testing.Browser;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.InboxClient;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;

/** What a client of the services gets, as they are set up. */
@ParameterizedClass
@MethodSource("com.example.services.ServicesTest#builds")
@Tag("ci")
class ApiErrorsTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static StandIns standIns;
  private static Services services;

  @Parameter String build;

  @BeforeParameterizedClassInvocation
  static void start(String build) throws Exception {
    Path folder = Fixtures.root().resolve("examples/services");
    standIns = new StandIns(spans -> {}, event -> {});
    services =
        Services.start(
            folder,
            folder.resolve("launcher/target/test-logs/api-" + build),
            standIns,
            true,
            service -> List.of("-Dspring.aot.enabled=" + build.equals("aot")));
  }

  @AfterParameterizedClassInvocation
  static void stop() throws Exception {
    services.close();
    standIns.close();
  }

  @Test
  void badInputNamesItsField() throws Exception {
    JsonNode problem = order("a", "tea", "\"two\"");
    assertThat(meaning(problem)).isEqualTo("400 UNREADABLE_BODY");
    assertThat(problem.get("errors").toString())
        .isEqualTo(
            """
            [{"field":"quantity","message":"must be a whole number","code":"typeMismatch"}]""");
    assertThat(meaning(order("", "tea", "1"))).isEqualTo("400 VALIDATION_FAILED");
  }

  @Test
  void refusalsHaveCodes() throws Exception {
    assertThat(meaning(send("GET /orders/1", "", ""))).isEqualTo("401 UNAUTHORIZED");
    assertThat(meaning(send("GET /orders/1", "other", ""))).isEqualTo("403 FORBIDDEN");
    assertThat(meaning(send("DELETE /orders/1", "shop", ""))).isEqualTo("403 FORBIDDEN");
  }

  @Test
  void duplicateIsAConflict() throws Exception {
    JsonNode problem = order("first", "tea", "1");
    assertThat(meaning(problem)).isEqualTo("409 DUPLICATE");
    assertThat(problem.toString()).doesNotContainIgnoringCase("purchase");
  }

  @Test
  void inventorysRefusalBecomesTheOrdersOwnWithItsMember() throws Exception {
    JsonNode problem = order("b", "mug", "3");
    assertThat(meaning(problem)).isEqualTo("409 ORDER.ITEM_UNAVAILABLE");
    assertThat(problem.get("available").intValue()).isEqualTo(2);
    assertThat(upstreamEntry(problem).toString()).contains("STOCK.TOO_LOW");
    assertThat(meaning(order("b", "nothing", "1"))).isEqualTo("409 ORDER.ITEM_UNAVAILABLE");
  }

  @Test
  void callersIdLeadsToTheBugInInventory() throws Exception {
    JsonNode problem = order("c", "gift-card", "1");
    assertThat(meaning(problem)).isEqualTo("502 UPSTREAM_FAILED");
    assertThat(upstreamEntry(problem).path("stack_trace").asText())
        .contains("ArithmeticException", "Stock.reserve");
  }

  @Test
  void sharedInboxLeadsFromTheCallersIdToTheLineInInventoryAndBack() throws Exception {
    String id = Fixtures.idIn(order("e", "gift-card", "1").get("instance").asText());
    Inbox inbox = Inbox.create();
    String url = Services.inboxUrl(services.orders().log().getParent());
    Mishap reader = inbox.addTo(Mishap.builder().set("mishap.inbox.database.url", url)).build();
    try {
      StoredIncident own = await().until(() -> inbox.incident(id), Optional::isPresent).get();
      StoredIncident cause =
          await().until(() -> inbox.incident(own.upstreamIncident()), Optional::isPresent).get();
      assertThat(List.of(own.application(), own.user(), cause.application(), cause.traceId()))
          .containsExactly("orders", "ada", "inventory", own.traceId());
      assertThat(inbox.bug("inventory", cause.fingerprint()).orElseThrow().place())
          .contains("Stock.reserve(Stock.java:");
      assertThat(inbox.incidents(IncidentQuery.all().upstreamIncident(cause.id())))
          .containsExactly(own);
    } finally {
      reader.close();
    }
  }

  @Test
  void inABrowserTheCallersAnswerLeadsToTheLineInInventory() throws Exception {
    String answer = order("f", "gift-card", "1").toString();
    InboxClient pages =
        InboxClient.stranger(services.orders().url() + "/_inbox")
            .as("mishap", Services.INBOX_PASSWORD);
    await()
        .until(() -> !pages.json("/incidents/" + Fixtures.idIn(answer)).get("related").isEmpty());
    try (Browser browser = new Browser()) {
      ChromeDriver driver = browser.driver();
      driver.executeCdpCommand("Network.enable", Map.of());
      driver.executeCdpCommand("Network.setExtraHTTPHeaders", Map.of("headers", pages.headers()));
      browser.show(1280, "light", true);
      driver.get(pages.base());
      driver.findElement(By.id("q")).sendKeys(answer, Keys.ENTER);
      await().until(() -> driver.getCurrentUrl().contains("/incidents/"));
      Files.write(
          services.orders().log().resolveSibling("orders.png"),
          driver.getScreenshotAs(OutputType.BYTES));
      browser.assertFitsAndIsAccessible(1280);
      driver.findElement(By.partialLinkText("ArithmeticException")).click();
      assertThat(driver.findElement(By.cssSelector(".panel.selected")).getText())
          .contains("Stock.reserve", "Stock.java:");
      assertThat(driver.findElement(By.className("occurrence")).getText())
          .containsIgnoringCase("led to")
          .contains("orders");
      assertThat(browser.consoleErrors()).isEmpty();
    }
  }

  @Test
  void documentListsWhatTheCallerReallyGets() throws Exception {
    JsonNode responses = send("GET /v3/api-docs", "", "").at("/paths/~1orders/post/responses");
    assertThat(responses.has("201")).isTrue();
    for (JsonNode real :
        List.of(
            order("d", "mug", "3"),
            order("", "tea", "1"),
            send("POST /orders", "shop", "{"),
            send("POST /orders", "", "{}"),
            send("POST /orders", "other", "{}"))) {
      assertThat(
              responses.at(
                  "/" + real.get("status") + "/content/application~1problem+json/examples"))
          .map(example -> meaning(example.get("value")))
          .contains(meaning(real));
    }
  }

  private static JsonNode upstreamEntry(JsonNode problem) throws IOException {
    String id = Fixtures.idIn(problem.get("instance").asText());
    String upstream = entry(services.orders(), id).path("upstreamIncident").asText();
    return entry(services.inventory(), upstream);
  }

  private static JsonNode entry(Service service, String id) throws IOException {
    List<JsonNode> entries = new ArrayList<>();
    for (String line : Files.readAllLines(service.log())) {
      JsonNode entry = JSON.readTree(line);
      if (entry.has("incident") && entry.get("incident").asText().equals(id)) {
        entries.add(entry);
      }
    }
    assertThat(entries).as(id).hasSize(1);
    return entries.get(0);
  }

  private static String meaning(JsonNode problem) {
    return problem.path("status").asText() + " " + problem.path("code").asText();
  }

  private static JsonNode order(String reference, String item, String quantity) throws Exception {
    String body = "{\"reference\":\"%s\",\"item\":\"%s\",\"quantity\":%s}";
    return send("POST /orders", "shop", body.formatted(reference, item, quantity));
  }

  private static JsonNode send(String line, String scopes, String body) throws Exception {
    String[] parts = line.split(" ", 2);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(services.orders().url() + parts[1]))
            .method(parts[0], HttpRequest.BodyPublishers.ofString(body))
            .header("Content-Type", "application/json");
    if (!scopes.isEmpty()) {
      request.header(
          "Authorization", "Bearer " + standIns.token("ada", scopes, Duration.ofHours(1)));
    }
    return JSON.readTree(CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString()).body());
  }
}
