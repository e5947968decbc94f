package dev.mishap.spring;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The application's own error handling answers as it does without the starter. */
class OwnHandlingTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  private void assertOwnAnswer(
      Running with, Running without, String line, String type, String expected) throws Exception {
    HttpResponse<String> plain = without.call(line, "Accept", type);
    // Boot has reset the log since the test began.
    log.beforeEach(null);
    HttpResponse<String> ours = with.call(line, "Accept", type);
    assertThat(ours.body()).contains(expected).isEqualTo(plain.body());
    assertThat(Running.statusAndHeaders(ours)).isEqualTo(Running.statusAndHeaders(plain));
    assertThat(log.only().getFormattedMessage())
        .contains(ours.headers().firstValue("Incident-Id").orElseThrow());
  }

  /** Returns what is logged as an error during a call, other than by Mishap. */
  private static List<ILoggingEvent> errorsOfOthers(Callable<?> call) throws Exception {
    ListAppender<ILoggingEvent> all = new ListAppender<>();
    Logger root = LogCapture.logger().getLoggerContext().getLogger("ROOT");
    all.start();
    root.addAppender(all);
    try {
      call.call();
    } finally {
      root.detachAppender(all);
    }
    return List.copyOf(all.list).stream()
        .filter(
            event ->
                event.getLevel() == Level.ERROR && !event.getLoggerName().startsWith("dev.mishap"))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"servlet", "reactive"})
  void pagesAttributesPropertiesLocaleAndManagementPort(String stack) throws Exception {
    try (Running without = Running.start(stack, false, "--spring.profiles.active=pages");
        Running with = Running.start(stack, true, "--spring.profiles.active=pages")) {
      assertOwnAnswer(
          with, without, "GET /throw/unknown", "text/html", "Own template 500 /throw/unknown");
      assertOwnAnswer(with, without, "GET /nowhere", "text/html", "Own static page");
      assertThat(errorsOfOthers(() -> with.call("GET /throw/unknown", "Accept", "text/html")))
          .isEmpty();
      assertThat(with.call("GET /throw/closed", "Accept", "text/html").body())
          .contains("Own template 503");
      for (String line : List.of("GET /throw/unknown?message", "GET /throw/down?message")) {
        assertThat(without.call(line).body()).contains("\"message\":\"private\"");
        assertThat(with.call(line).body()).contains("\"message\":\"private\"");
      }
      assertThat(with.call("GET /throw/gone", "Accept", "text/html").body())
          .containsPattern(Fixtures.ID);
      assertThat(with.call("GET /throw/unknown").body())
          .contains(
              "\"desk\":\"desk for 500\"", "\"exception\":\"java.lang.IllegalStateException\"")
          .doesNotContain("private", "timestamp");
      assertThat(with.call("GET /throw/gone", "Accept-Language", "fr").body())
          .contains("Die Bestellung");
      assertThat(with.call("GET /throw/ruled", "Accept-Language", "fr").body())
          .contains("Die Summe");
      HttpResponse<String> busy = with.call("GET /throw/busy");
      assertThat(busy.statusCode()).isEqualTo(without.call("GET /throw/busy").statusCode());
      assertThat(busy.body().contains("IllegalStateException")).isEqualTo(stack.equals("servlet"));
      log.clear();
      for (String line :
          List.of("GET /actuator/health", "GET /actuator/nowhere", "DELETE /actuator/health")) {
        assertThat(Running.whole(with.call(line))).isEqualTo(Running.whole(without.call(line)));
      }
      assertThat(log.events()).isEmpty();
    }
  }

  @Tag("ci")
  @ParameterizedTest
  @ValueSource(strings = {"servlet", "reactive"})
  void errorControllerOrHandler(String stack) throws Exception {
    try (Running without = Running.start(stack, false, "--spring.profiles.active=handler");
        Running with = Running.start(stack, true, "--spring.profiles.active=handler")) {
      for (String line : List.of("GET /throw/unknown", "GET /nowhere", "GET /throw/reason")) {
        assertOwnAnswer(with, without, line, "*/*", "Own handler");
      }
    }
  }

  @Tag("ci")
  @Test
  void viewResolverAnswersWhatItKnowsAndMishapTheRest() throws Exception {
    try (Running without = Running.start("servlet", false, "--spring.profiles.active=resolver");
        Running with = Running.start("servlet", true, "--spring.profiles.active=resolver")) {
      assertOwnAnswer(with, without, "GET /throw/gone", "text/html", "Own template 410");
      assertThat(with.call("GET /nowhere", "Accept", "text/html").body())
          .containsPattern(Fixtures.ID);
    }
  }
}
