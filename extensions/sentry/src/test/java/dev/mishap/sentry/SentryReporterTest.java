package dev.mishap.sentry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.client.ProblemReader;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Collector;
import dev.mishap.testing.LogCapture;
import io.sentry.ISentryLifecycleToken;
import io.sentry.ISpan;
import io.sentry.ITransaction;
import io.sentry.Sentry;
import io.sentry.SentryOptions;
import io.sentry.SpanContext;
import io.sentry.TransactionOptions;
import io.sentry.protocol.User;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SentryReporterTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @AfterEach
  void close() {
    Sentry.close();
  }

  private static void start(int port, Consumer<SentryOptions> more) {
    Sentry.init(
        options -> {
          options.setDsn("http://key@127.0.0.1:" + port + "/1");
          options.setEnableUncaughtExceptionHandler(false);
          options.setEnableShutdownHook(false);
          options.setAttachServerName(false);
          more.accept(options);
        });
  }

  private static List<JsonNode> events(Collector tracker) throws IOException {
    List<JsonNode> events = new ArrayList<>();
    for (String body : tracker.bodies()) {
      JsonNode item = new ObjectMapper().readTree(body.lines().toList().get(2));
      if (item.has("exception")) {
        events.add(item);
      }
    }
    return events;
  }

  @Test
  void anotherServicesIncidentIsATag() throws Exception {
    try (Collector tracker = new Collector()) {
      start(tracker.port(), options -> {});
      Mishap mishap = Mishap.builder().reportTo(SentryReporter.create()).build();
      String id = "01a2993a-867b-78cc-bd23-fa9756c142eb";
      Map<String, List<String>> headers = Map.of("Incident-Id", List.of(id));
      mishap.report(ProblemReader.create().read("GET", "/stock", 500, headers, null));
      mishap.flush();
      assertThat(events(tracker))
          .map(event -> event.at("/tags/upstreamIncident").asText())
          .containsExactly(id);
    }
  }

  @Test
  void eachEventHasItsOwnThreadsScopeAsItWasWhenItFailed() throws Exception {
    try (Collector tracker = new Collector()) {
      CountDownLatch allFailed = new CountDownLatch(1);
      start(
          tracker.port(),
          options -> {
            options.setTracesSampleRate(1.0);
            options.setBeforeSend(
                (event, hint) -> {
                  await().until(() -> allFailed.getCount() == 0);
                  return event;
                });
          });
      Mishap mishap = Mishap.builder().reportTo(SentryReporter.create()).build();
      List<String> expected = new ArrayList<>();
      for (String name : List.of("first", "second")) {
        try (ISentryLifecycleToken request = Sentry.pushIsolationScope()) {
          User user = new User();
          user.setId(name);
          Sentry.setUser(user);
          Sentry.setTag("tenant", name);
          Sentry.addBreadcrumb("step of " + name);
          TransactionOptions bound = new TransactionOptions();
          bound.setBindToScope(true);
          ITransaction transaction = Sentry.startTransaction("GET /orders/{id}", "http", bound);
          ISpan query = transaction.startChild("db");
          mishap.handle(new IOException(name), Channel.of(Channel.Kind.HTTP, "GET /orders/7"));
          SpanContext span = query.getSpanContext();
          expected.add(
              "%1$s %1$s step of %1$s %2$s %3$s GET /orders/{id}"
                  .formatted(name, span.getTraceId(), span.getSpanId()));
          query.finish();
          transaction.finish();
          Sentry.setTag("tenant", "somebody else");
          Sentry.setUser(null);
        }
      }
      allFailed.countDown();
      mishap.flush();
      assertThat(events(tracker))
          .map(
              event ->
                  Stream.of(
                          "/user/id",
                          "/tags/tenant",
                          "/breadcrumbs/0/message",
                          "/contexts/trace/trace_id",
                          "/contexts/trace/span_id",
                          "/transaction")
                      .map(path -> event.at(path).asText())
                      .collect(Collectors.joining(" ")))
          .isEqualTo(expected);
    }
  }

  @Test
  void ignoreOptionsAndBeforeSendSeeTheExceptionButItIsNotSent() throws Exception {
    try (Collector tracker = new Collector()) {
      start(
          tracker.port(),
          options -> {
            options.addIgnoredExceptionForType(EOFException.class);
            options.addIgnoredError(".*routine.*");
            options.setBeforeSend(
                (event, hint) -> {
                  event.setTag("seen", event.getThrowable().getClass().getSimpleName());
                  return event.getThrowable() instanceof TimeoutException ? null : event;
                });
          });
      Mishap mishap = Mishap.builder().reportTo(SentryReporter.create()).build();
      String secret = "password=zq9" + "Plant";
      mishap.report(new EOFException(secret));
      mishap.report(new IOException("a routine failure " + secret));
      mishap.report(new TimeoutException(secret));
      mishap.report(new IllegalStateException(secret));
      mishap.flush();
      assertThat(events(tracker))
          .map(event -> event.at("/tags/seen").asText())
          .containsExactly("IllegalStateException");
      assertThat(tracker.bodies()).noneMatch(body -> body.contains("Plant"));
    }
  }

  @Test
  void uncaughtFailuresAreUnhandledAndFatalIfTheyEndTheProcess() throws Exception {
    try (Collector tracker = new Collector()) {
      assertThat(new ChildJvm(App.class).run("" + tracker.port()).exitCode()).isEqualTo(1);
      assertThat(events(tracker))
          .map(
              event ->
                  event.at("/exception/values/0/value").asText()
                      + " "
                      + event.at("/level").asText()
                      + " "
                      + event.at("/exception/values/0/mechanism/handled"))
          .containsExactly("caught error true", "helper error false", "main fatal false");
    }
  }

  static class App {
    public static void main(String[] args) throws Exception {
      start(Integer.parseInt(args[0]), options -> {});
      Mishap mishap = Mishap.builder().reportTo(SentryReporter.create()).build();
      mishap.install();
      mishap.report(new IOException("caught"));
      Thread helper =
          new Thread(
              () -> {
                throw new IllegalStateException("helper");
              });
      helper.start();
      helper.join();
      throw new IOException("main");
    }
  }

  @Test
  void eventHasOurIdFingerprintAndContextAndNoSecret() throws Exception {
    try (Collector tracker = new Collector()) {
      start(tracker.port(), options -> {});
      Mishap mishap =
          Mishap.builder().reportTo(SentryReporter.create()).skip(EOFException.class).build();
      mishap.report(new EOFException());
      mishap.report(HttpException.notFound("expected"));
      log.clear();
      String id =
          mishap.report(
              new TechnicalException(
                      "DB.DOWN",
                      "No database",
                      new IOException("jdbc:mysql://shop:hunter2@db/shop"))
                  .withContext("order", 7)
                  .withContext("apiKey", "hunter2"));
      mishap.flush();
      assertThat(tracker.bodies()).singleElement().asString().doesNotContain("hunter2");
      JsonNode event = new ObjectMapper().readTree(tracker.bodies().get(0).lines().toList().get(2));
      assertThat(event.get("event_id").asText()).isEqualTo(id.replace("-", ""));
      assertThat(log.text()).contains("(fingerprint " + event.at("/fingerprint/0").asText() + ")");
      assertThat(event.at("/contexts/context/order").asInt()).isEqualTo(7);
      assertThat(event.at("/exception/values/0/value").asText())
          .isEqualTo("jdbc:mysql://shop:********@db/shop");
      assertThat(event.at("/exception/values/1/type").asText()).isEqualTo("TechnicalException");
    }
  }

  @Test
  void serverThatNeverAnswersIsNamedInTheLog() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      start(silent.getLocalPort(), options -> options.setShutdownTimeoutMillis(1));
      Mishap mishap =
          Mishap.builder()
              .set("mishap.exit.deadline", "1m")
              .reportTo(SentryReporter.create())
              .build();
      mishap.report(new IOException());
      mishap.flush();
      assertThat(log.text()).contains("Sentry had not taken all events");
    }
  }

  @Test
  void forgottenInitIsNamedInTheLog() {
    Mishap mishap = Mishap.builder().reportTo(SentryReporter.create()).build();
    mishap.report(new IOException());
    mishap.flush();
    assertThat(log.text()).contains("call Sentry.init");
  }
}
