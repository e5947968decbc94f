package dev.mishap.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Failures;
import com.acme.Shop;
import dev.mishap.jaxrs.Site.Reply;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the application answers itself is the same with and without the feature. */
class OwnHandlingTest {
  private static final List<String> STAGES =
      List.of(
          "pre-matching",
          "request-filter",
          "locator",
          "reader-interceptor",
          "resource",
          "suspend",
          "resume",
          "stage");

  @RegisterExtension final Logs log = new Logs();

  /** Without the feature, RESTEasy uses an async request that Jetty may have recycled. */
  static List<Server> servers() {
    return List.of(Server.STANDALONE, Implementation.IS_JERSEY ? Server.JETTY : Server.UNDERTOW);
  }

  private interface Call {
    Reply on(Site site) throws IOException;
  }

  private static void assertSame(Server server, App with, App without, Call call)
      throws IOException {
    assertThat(call.on(server.running(with)).steady())
        .isEqualTo(call.on(server.running(without)).steady());
  }

  @ParameterizedTest
  @MethodSource("servers")
  void callsThatDoNotFailAreUnchanged(Server server) throws IOException {
    log.of(server, App.PLAIN);
    for (Call call :
        List.<Call>of(
            site -> site.get("/number?n=1"),
            site -> site.call("HEAD", "/number", null),
            site -> site.call("OPTIONS", "/echo", null).steady("Allow"),
            site ->
                site.call("POST", "/echo", "text ".repeat(20_000), "Content-Type", "text/plain"),
            site -> site.call("POST", "/stream?bytes=10", null),
            site -> site.call("POST", "/stream?bytes=100000", null),
            site -> site.call("POST", "/late-stream", null),
            site -> site.call("POST", "/resume", null),
            site -> site.call("POST", "/stage", null),
            site -> site.get("/events"),
            site -> site.get("/status/204"),
            site -> site.get("/status/304"),
            site -> site.get("/status/404"),
            site -> site.get("/status/503?body=mine"),
            site -> site.postJson("/orders", "{\"customer_name\":\"Ann\"}"))) {
      assertSame(server, App.PLAIN, App.WITHOUT_FEATURE, call);
    }
    assertThat(log.entries()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("servers")
  void mappedExceptionsAndWholeAnswersAreUnchanged(Server server) throws IOException {
    log.of(server, App.PLAIN);
    for (String stage : STAGES) {
      for (String failure : List.of("418", "200", "0", "entity", "entity5xx", "moved")) {
        assertSame(server, App.PLAIN, App.WITHOUT_FEATURE, site -> site.failIn(stage, failure));
      }
    }
    assertThat(log.entries()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("servers")
  void mapperForThrowableKeepsAllThatItHad(Server server) throws IOException {
    log.of(server, App.WIDE_MAPPER);
    List<Call> calls =
        new ArrayList<>(
            List.of(
                site -> site.get("/no/such"),
                site -> site.get("/unwritable"),
                site -> site.get("/number?n=x")));
    for (String stage : STAGES) {
      for (String failure :
          List.of("bug", "checked", "ruled", "web", "moved", "entity", "418", "wrappedMapped")) {
        calls.add(site -> site.failIn(stage, failure));
      }
    }
    for (Call call : calls) {
      assertSame(server, App.WIDE_MAPPER, App.WIDE_MAPPER_WITHOUT_FEATURE, call);
    }
    assertThat(log.entries()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("servers")
  void mappersServerErrorStandsAndIsAnIncident(Server server) throws IOException {
    for (String stage : STAGES) {
      for (String failure : List.of("503", "504")) {
        Reply without = server.running(App.WITHOUT_FEATURE).failIn(stage, failure);
        Reply with = log.of(server, App.PLAIN).failIn(stage, failure);
        assertThat(with.steady("Incident-Id")).isEqualTo(without.steady());
        assertThat(log.only().getFormattedMessage())
            .contains(with.incident(), "-> " + failure, Failures.INTERNAL);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("servers")
  void mappersServerErrorHasTheTraceIdToo(Server server) throws IOException {
    Reply reply = log.of(server, App.PLAIN).get("/throw/503", "Trace", "4bf92f35");

    assertThat(reply.values("Trace-Id")).containsExactly("4bf92f35");
    assertThat(log.only().getFormattedMessage()).contains(reply.incident());
  }

  @ParameterizedTest
  @MethodSource("servers")
  void completionCallbackStillHearsOfAFailure(Server server) throws IOException {
    Shop.COMPLETIONS.clear();
    log.assertAnswered(log.of(server, App.PLAIN).get("/callback/bug"), 500);
    Logs.waitUntil(() -> !Shop.COMPLETIONS.isEmpty());
    assertThat(Shop.COMPLETIONS).containsOnly("a failure");
  }

  @ParameterizedTest
  @MethodSource("servers")
  void mapperThatThrowsLosesNeitherException(Server server) throws IOException {
    Site site = log.of(server, App.PLAIN);
    Reply reply = site.get("/throw/1");
    assertThat(log.text()).contains("the mapper broke", Failures.INTERNAL);
    log.assertAnswered(reply, 500);
    log.assertAnswered(site.get("/throw/2"), 500);
  }

  @ParameterizedTest
  @MethodSource("servers")
  void failureToSendAMappersAnswerIsAnswered(Server server) throws IOException {
    Site site = log.of(server, App.PLAIN);
    for (String stage :
        server.isNetty()
            ? List.of("response-filter")
            : List.of("response-filter", "writer-interceptor")) {
      log.assertAnswered(site.get("/throw/418", "Fail-In", stage, "Fail-With", "bug"), 500);
    }
  }
}
