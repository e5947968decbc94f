package dev.mishap.spring.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import com.bank.Bank;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.sentry.SentryReporter;
import dev.mishap.spring.MishapCustomizer;
import dev.mishap.testing.Collector;
import dev.mishap.testing.Fixtures;
import io.sentry.Sentry;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.support.GenericApplicationContext;

/** Runs beside Sentry's own starter and its Logback appender. */
@Tag("ci")
class SentryTest {
  private final Collector tracker = new Collector();

  SentryTest() throws IOException {}

  @AfterEach
  void stop() {
    Sentry.close();
    tracker.close();
  }

  private RunningBank start(String stack, Consumer<GenericApplicationContext> beans) {
    return RunningBank.start(
        stack,
        beans,
        "--sentry.dsn=http://key@127.0.0.1:" + tracker.port() + "/1",
        "--sentry.max-request-body-size=always",
        "--sentry.send-default-pii=true",
        "--mishap.capture.logged=true");
  }

  private List<JsonNode> events() throws IOException {
    List<JsonNode> events = new ArrayList<>();
    for (String body : tracker.bodies()) {
      List<String> lines = body.lines().toList();
      if (lines.get(1).contains("\"type\":\"event\"")) {
        events.add(new ObjectMapper().readTree(lines.get(2)));
      }
    }
    return events;
  }

  /** Sentry lists the outermost exception last. */
  private static String message(JsonNode event) {
    JsonNode exceptions = event.at("/exception/values");
    return exceptions.path(exceptions.size() - 1).path("value").asText();
  }

  @ParameterizedTest
  @ValueSource(strings = {"servlet", "reactive"})
  void eachFailureIsSentOnceAndMaskedWithItsRequest(String stack) throws Exception {
    String id;
    try (RunningBank bank = start(stack, beans -> {})) {
      String line = "POST /transfers/7?page=2&token=%1$s {\"to\":\"bob\",\"pin\":\"%1$s\"}";
      id = Fixtures.idIn(bank.call(line.formatted(Bank.SECRET), "token").body());
      bank.call("GET /swallowed", "token");
      bank.call("GET /coded/REFUSED", "token");
      bank.call("GET /audit", "token");
    }
    List<JsonNode> events = events();
    assertThat(events)
        .map(SentryTest::message)
        .containsExactly("The ledger refused password=********", "No rates for password=********");
    JsonNode event = events.get(0);
    assertThat(event.path("event_id").asText()).isEqualTo(id.replace("-", ""));
    assertThat(event.at("/request/query_string").asText()).startsWith("page=2");
    assertThat(tracker.bodies().toString()).doesNotContain(Bank.SECRET, "Bearer ey");
    if (stack.equals("servlet")) {
      assertThat(event.path("transaction").asText()).isEqualTo("POST /transfers/{id}");
      assertThat(event.at("/request/data").asText()).contains("bob");
      assertThat(event.at("/user/username").asText()).isEqualTo("ada");
      assertThat(event.path("breadcrumbs").toString()).contains("Connecting with password=****");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"servlet", "reactive"})
  void failureOnASeparateManagementPortIsNeverSentUnmasked(String stack) throws Exception {
    try (RunningBank bank =
        RunningBank.start(
            stack,
            beans -> {},
            "--sentry.dsn=http://key@127.0.0.1:" + tracker.port() + "/1",
            "--sentry.logging.enabled=false",
            "--bank.operations=true",
            // With two servers on its class path, Boot 4 would set up a management port for each.
            "--spring.autoconfigure.exclude=org.springframework.boot.tomcat.autoconfigure.actuate.web.server.TomcatReactiveManagementContextAutoConfiguration",
            "--management.server.address=127.0.0.1",
            "--management.server.port=0",
            "--management.endpoints.web.exposure.include=vault")) {
      String port = bank.context().getEnvironment().getProperty("local.management.port");
      URI vault = URI.create("http://127.0.0.1:" + port + "/actuator/vault");
      assertThat(((HttpURLConnection) vault.toURL().openConnection()).getResponseCode())
          .isEqualTo(500);
    }
    assertThat(events())
        .map(SentryTest::message)
        .containsExactly("The vault refused password=********");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void applicationsOwnReporterTakesThePlaceOfTheStarters(boolean asBean) throws Exception {
    Consumer<GenericApplicationContext> own =
        asBean
            ? beans -> beans.registerBean(SentryReporter.class, SentryReporter::create)
            : beans ->
                beans.registerBean(
                    MishapCustomizer.class,
                    () -> builder -> builder.reportTo(SentryReporter.create()));
    try (RunningBank bank = start("servlet", own)) {
      bank.call("POST /transfers/7 {}", "token");
      Thread dying =
          new Thread(
              () -> {
                throw new ArithmeticException("in a thread");
              });
      dying.start();
      dying.join();
    }
    assertThat(events())
        .map(SentryTest::message)
        .containsExactly("The ledger refused password=********", "in a thread");
  }
}
