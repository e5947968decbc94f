package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Orders;
import com.fasterxml.jackson.databind.JsonNode;
import dev.mishap.exception.DontLog;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import java.io.EOFException;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PipelineTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private final List<String> calls = new ArrayList<>();

  private Handler call(String name, Flow flow) {
    return incident -> {
      calls.add(name);
      return flow;
    };
  }

  @Test
  void stagesRunInOrderAndTheLastPushedRunsFirst() {
    Mishap.builder()
        .push(Stage.RENDER, call("render", Flow.CONTINUE))
        .push(Stage.REPORT, call("first", Flow.CONTINUE))
        .push(Stage.REPORT, call("second", Flow.CONTINUE))
        .push(Stage.CLASSIFY, call("classify", Flow.CONTINUE))
        .build()
        .handle(new RuntimeException(), Http.JSON);
    assertThat(calls).containsExactly("classify", "second", "first", "render");
  }

  @Test
  void quitEndsOnlyItsOwnStage() {
    Outcome outcome =
        Mishap.builder()
            .push(Stage.CLASSIFY, call("skipped", Flow.CONTINUE))
            .push(Stage.CLASSIFY, call("quit", Flow.QUIT))
            .build()
            .handle(new RuntimeException(), Http.JSON);
    assertThat(calls).containsExactly("quit");
    assertThat(outcome.quit()).isTrue();
    assertThat(log.only().getFormattedMessage()).contains(outcome.id());
    assertThat(outcome.body()).contains(outcome.id());
  }

  @Test
  void handlersCanBeLimitedToATypeOrAChannel() {
    Mishap mishap =
        Mishap.builder()
            .push(Stage.REPORT, Handlers.forType(IOException.class, call("io", Flow.CONTINUE)))
            .push(Stage.REPORT, Handlers.forChannel(Channel.Kind.HTTP, call("http", Flow.CONTINUE)))
            .build();
    mishap.report(new EOFException());
    mishap.handle(new RuntimeException(), Http.JSON);
    assertThat(calls).containsExactly("io", "http");
  }

  @Test
  void handlerThatThrowsIsReportedAndTheRestGoOn() {
    Outcome outcome =
        Mishap.builder()
            .push(
                Stage.REPORT,
                Handlers.named(
                    "pager",
                    incident -> {
                      throw new IOException("pager down");
                    }))
            .build()
            .handle(new RuntimeException("first"), Http.JSON);
    assertThat(log.messages()).hasSize(2).allMatch(message -> message.contains(outcome.id()));
    assertThat(log.messages().get(0)).contains("pager", "pager down");
  }

  @Test
  void withoutARendererTheAnswerStillHasStatusAndId() {
    Mishap mishap =
        Mishap.builder()
            .withoutBuiltIn(Stage.RENDER)
            .push(
                Stage.RENDER,
                incident -> {
                  throw new StackOverflowError();
                })
            .build();
    for (Http request : Http.ALL) {
      Outcome outcome = mishap.handle(HttpException.gone("Sold"), request);
      assertThat(outcome.body()).contains("410", outcome.id());
    }
  }

  @Test
  void failureRaisedInsideAHandlerDoesNotReenter() {
    AtomicReference<Mishap> self = new AtomicReference<>();
    self.set(
        Mishap.builder()
            .push(
                Stage.REPORT,
                incident -> {
                  calls.add(self.get().report(new RuntimeException("inner")));
                  return Flow.CONTINUE;
                })
            .build());
    self.get().report(new RuntimeException("outer"));
    assertThat(calls).hasSize(1);
    assertThat(log.text()).contains("inner", "outer");
  }

  @Test
  void reportedThenRethrownIsOneIncidentButASharedInstanceIsTwo() {
    Mishap mishap = Mishap.create();
    RuntimeException shared = new RuntimeException();
    Set<String> ids = new HashSet<>();
    for (int i = 0; i < 2; i++) {
      try (Registration request = mishap.begin()) {
        String reported = mishap.report(shared);
        assertThat(mishap.handle(new CompletionException(shared), Http.JSON).id())
            .isEqualTo(reported);
        ids.add(reported);
      }
    }
    assertThat(ids).hasSize(2);
    assertThat(log.events()).hasSize(2);
  }

  @Test
  void channelThatThrowsEverywhereStillGetsAnOutcome() {
    Channel broken =
        (Channel)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Channel.class},
                (proxy, method, args) -> {
                  if (method.getName().equals("kind")) {
                    return Channel.Kind.HTTP;
                  }
                  throw new IllegalStateException();
                });
    Outcome outcome = Mishap.create().handle(HttpException.conflict("Taken"), broken);
    assertThat(Http.json(outcome).get("status").asInt()).isEqualTo(409);
  }

  @Test
  void handlerCanAddMembersOrReplaceTheFormat() {
    record Token(String value, LocalDate expires) {}
    Outcome added =
        Mishap.builder()
            .push(
                Stage.RENDER,
                incident -> {
                  incident.addMember("csrf", new Token("fresh", LocalDate.of(2030, 1, 2)));
                  return Flow.CONTINUE;
                })
            .build()
            .handle(new RuntimeException(), Http.JSON);
    assertThat(added.body()).endsWith("\"csrf\":{\"value\":\"fresh\",\"expires\":\"2030-01-02\"}}");
    Outcome house =
        Mishap.builder()
            .push(
                Stage.RENDER,
                incident -> {
                  incident.respond("application/json", "{\"ok\":false}");
                  return Flow.STOP;
                })
            .build()
            .handle(new RuntimeException(), Http.HTML);
    assertThat(house.contentType() + house.body()).isEqualTo("application/json{\"ok\":false}");
  }

  @Test
  void logEntryHasPairsAndReadsWellInAPlainPattern() {
    TechnicalException thrown = new TechnicalException("PAY.GATEWAY.DOWN", "No answer");
    Outcome outcome = Mishap.create().handle(thrown.withContext("orderId", 7), Http.JSON);
    assertThat(log.only().getFormattedMessage())
        .startsWith(
            "Incident "
                + outcome.id()
                + " on GET /orders/7 -> 503 PAY.GATEWAY.DOWN: dev.mishap.exception.TechnicalException: No answer {orderId=7}");
    assertThat(log.only().getKeyValuePairs().toString())
        .contains(
            "incident=\"" + outcome.id(), "code=\"PAY.GATEWAY.DOWN\"", "context.orderId=\"7\"");
    assertThat(
            ((ch.qos.logback.classic.spi.ThrowableProxy) log.only().getThrowableProxy())
                .getThrowable())
        .isSameAs(thrown);
  }

  @Test
  void skipListCoversSubclassesAndDontLog() {
    class Quiet extends RuntimeException implements DontLog {}
    Mishap mishap =
        Mishap.builder()
            .skip(IOException.class)
            .push(Stage.REPORT, call("reported", Flow.CONTINUE))
            .build();
    assertThat(mishap.handle(new EOFException(), Http.JSON).status()).isEqualTo(500);
    mishap.handle(new Quiet(), Http.JSON);
    assertThat(log.events()).isEmpty();
    assertThat(calls).isEmpty();
  }

  @Test
  void frameFiltersHideAndComment() {
    Outcome outcome =
        Mishap.builder()
            .debug(true)
            .filterFrames(frame -> frame.application() ? frame.withComment("ours") : null)
            .build()
            .handle(Orders.failure("x"), Http.JSON);
    JsonNode frames = Http.json(outcome).at("/debug/exception/frames");
    assertThat(frames).hasSize(1);
    assertThat(frames.get(0).asText())
        .matches("com.acme.Orders.failure\\(Orders.java:\\d+\\) // ours");
  }

  @Test
  void buildingAndInstallingLoadNothingCostly() throws Exception {
    String loaded = new ChildJvm(Bootstrap.class).option("-verbose:class").run().out();
    assertThat(loaded)
        .contains("dev.mishap.internal.process.UncaughtHandler")
        .doesNotContain(
            "ch.qos.logback",
            "org.slf4j.LoggerFactory",
            "com.fasterxml",
            "com.samskivert",
            "dev.mishap.internal.pipeline.Pipeline ");
  }

  static class Bootstrap {
    public static void main(String[] args) {
      Mishap.builder().on(IOException.class, rule -> rule.status(502)).build().install();
    }
  }
}
