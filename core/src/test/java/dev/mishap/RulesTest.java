package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.Orders;
import dev.mishap.exception.AccessException;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.DontLog;
import dev.mishap.exception.HasExitCode;
import dev.mishap.exception.HasStatus;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RulesTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private static final Channel QUEUE = Channel.of(Channel.Kind.QUEUE, "orders");

  static Stream<Arguments> defaults() {
    return Stream.of(
        Arguments.of(new RuntimeException("text"), "500 1 RETRY ERROR trace private"),
        Arguments.of(new BusinessException("A.B.C", "text"), "400 65 DEAD_LETTER INFO line public"),
        Arguments.of(new AccessException("A.B.C", "text"), "403 77 DEAD_LETTER WARN line private"),
        Arguments.of(new TechnicalException("A.B.C", "text"), "503 75 RETRY ERROR trace private"),
        Arguments.of(HttpException.notFound("text"), "404 1 DEAD_LETTER INFO line public"),
        Arguments.of(new HttpException(408, "text"), "408 1 RETRY INFO line public"),
        Arguments.of(new HttpException(599, "text"), "599 1 RETRY ERROR trace private"),
        Arguments.of(new OutOfMemoryError("text"), "500 1 STOP ERROR trace private"),
        Arguments.of(new StackOverflowError("text"), "500 1 RETRY ERROR trace private"),
        Arguments.of(
            new RuntimeException("text", HttpException.notFound("text")),
            "500 1 RETRY ERROR trace private"));
  }

  @Test
  void aRuleCanTakeItsExceptionOutOfAWrapper() {
    Mishap mishap =
        Mishap.builder()
            .on(BusinessException.class, rule -> rule.searchCauses().translate(own -> own))
            .build();
    Throwable own = new BusinessException("MONEY.NEGATIVE", "Not below zero");
    assertThat(mishap.handle(own, Http.JSON).code()).isEqualTo("MONEY.NEGATIVE");
    assertThat(mishap.handle(new IOException(own), Http.JSON).code()).isEqualTo("MONEY.NEGATIVE");
  }

  @ParameterizedTest
  @MethodSource("defaults")
  void eachCategoryHasItsMeaning(Throwable thrown, String expected) {
    Outcome outcome = Mishap.create().handle(thrown, Http.JSON);
    assertThat(
            outcome.status()
                + " "
                + outcome.exitCode()
                + " "
                + outcome.action()
                + " "
                + log.only().getLevel()
                + (log.only().getThrowableProxy() == null ? " line" : " trace")
                + (outcome.body().contains("text") ? " public" : " private"))
        .isEqualTo(expected);
  }

  @Test
  void firstToSetAFieldWinsAndTheTrailSaysWho() {
    Outcome outcome =
        Mishap.builder()
            .debug(true)
            .on(
                Orders.ShopFailure.class,
                rule -> rule.status(400).exitCode(3).code("FROM.INTERFACE"))
            .on(Orders.NotFound.class, rule -> rule.status(404).title("Near"))
            .on(RuntimeException.class, rule -> rule.status(409).exitCode(4))
            .push(
                Stage.CLASSIFY,
                Handlers.named(
                    "titles",
                    incident -> {
                      incident.decide(rule -> rule.title("Pushed"));
                      return Flow.CONTINUE;
                    }))
            .build()
            .handle(new Orders.NotFound("x"), Http.JSON);
    assertThat(Http.json(outcome).at("/debug/trail").toString())
        .contains(
            "status = 404 (rule for com.acme.Orders$NotFound)",
            "exit code = 4 (rule for java.lang.RuntimeException)",
            "code = FROM.INTERFACE (rule for com.acme.Orders$ShopFailure)",
            "title = Pushed (handler: titles)");
  }

  @Test
  void rulesMatchCodesPredicatesAndCauses() {
    Mishap mishap =
        Mishap.builder()
            .onCode("A.B.C", rule -> rule.status(409))
            .onMatch(e -> "tea".equals(e.getMessage()), rule -> rule.status(418))
            .on(ConnectException.class, rule -> rule.status(502).searchCauses())
            .on(EOFException.class, rule -> rule.status(400))
            .build();
    assertThat(
            Stream.of(
                    new BusinessException("A.B.C", "x"),
                    new RuntimeException("tea"),
                    new RuntimeException(new IOException(new ConnectException())),
                    new RuntimeException(new EOFException()))
                .map(e -> mishap.handle(e, Http.JSON).status()))
        .containsExactly(409, 418, 502, 500);
  }

  @Test
  void translationIsClassifiedAndKeepsTheOriginalInTheLog() {
    Outcome outcome =
        Mishap.builder()
            .on(
                SQLException.class,
                rule -> rule.translate(e -> new TechnicalException("DB.DOWN", "No database")))
            .build()
            .handle(new SQLException("state 08001"), Http.JSON);
    assertThat(outcome.status()).isEqualTo(503);
    assertThat(log.text()).contains("No database", "java.sql.SQLException: state 08001");
  }

  @Test
  void wrongRuleIsRefusedByName() {
    assertThatThrownBy(
            () -> Mishap.builder().on(IOException.class, rule -> rule.status(200)).build())
        .hasMessage("The rule for java.io.IOException is wrong: status 200 is not from 400 to 599");
    for (int code : new int[] {0, 256, -1}) {
      assertThatThrownBy(() -> Mishap.builder().onCode("A.B", rule -> rule.exitCode(code)).build())
          .hasMessage(
              "The rule for code A.B is wrong: exit code " + code + " is not from 1 to 255");
    }
  }

  @Property(seed = "1", tries = 200)
  void whateverAnExceptionClaimsTheOutcomeIsAFailure(
      @ForAll @IntRange(min = -10, max = 700) int number) {
    class Claims extends RuntimeException implements HasStatus, HasExitCode, DontLog {
      @Override
      public int status() {
        return number;
      }

      @Override
      public int exitCode() {
        return number;
      }
    }
    Outcome outcome = Mishap.create().handle(new Claims(), Http.JSON);
    assertThat(outcome.status()).isEqualTo(number >= 400 && number <= 599 ? number : 500);
    assertThat(outcome.exitCode()).isEqualTo(number >= 1 && number <= 255 ? number : 1);
  }

  @Test
  void namedConstructorsSetTheirHeaders() {
    Mishap mishap = Mishap.create();
    assertThat(mishap.handle(HttpException.methodNotAllowed("GET", "PUT"), Http.JSON).headers())
        .containsEntry("Allow", "GET, PUT");
    assertThat(
            mishap
                .handle(HttpException.tooManyRequests("x", Duration.ofMillis(1500)), Http.JSON)
                .headers())
        .containsEntry("Retry-After", "2");
    assertThat(
            mishap
                .handle(HttpException.gone("x").withHeader("X-A", "1\r\nX-B: 2"), Http.JSON)
                .headers())
        .doesNotContainKeys("X-A", "X-B");
  }

  @Test
  void oneRuleServesEveryPort() {
    Mishap mishap =
        Mishap.builder()
            .on(
                Orders.NotFound.class,
                rule -> rule.status(404).exitCode(66).code("ORDER.NOT_FOUND").exposeMessage())
            .build();
    Outcome web = mishap.handle(new Orders.NotFound("No order 7"), Http.JSON);
    assertThat(web.body())
        .isEqualTo(
            "{\"type\":\"about:blank\",\"title\":\"Not Found\",\"status\":404,\"detail\":\"No order 7\",\"instance\":\"urn:uuid:"
                + web.id()
                + "\",\"code\":\"ORDER.NOT_FOUND\"}");
    assertThat(web.id()).matches(Fixtures.ID);
    Outcome queue = mishap.handle(new Orders.NotFound("No order 7"), QUEUE);
    assertThat(queue.exitCode()).isEqualTo(66);
    assertThat(queue.action()).isEqualTo(Action.DEAD_LETTER);
    assertThat(queue.headers())
        .containsOnlyKeys(
            "mishap_incident",
            "mishap_exception",
            "mishap_message",
            "mishap_code",
            "mishap_fingerprint",
            "mishap_attempts",
            "mishap_source",
            "mishap_trace");
  }

  @Test
  void namedConstructorsGiveTheirStatuses() {
    assertThat(
            Stream.of(
                    HttpException.unauthorized("x"),
                    HttpException.notAcceptable("x"),
                    HttpException.unprocessableContent("x"),
                    HttpException.internalServerError("x"),
                    HttpException.notImplemented("x"))
                .map(thrown -> Mishap.create().handle(thrown, Http.JSON).status()))
        .containsExactly(401, 406, 422, 500, 501);
  }

  @Test
  void nestedClassMayBeNamedAsInSource() {
    Mishap mishap =
        Mishap.builder().set("mishap.rule.com.acme.Orders.NotFound.status", "404").build();
    assertThat(mishap.handle(new Orders.NotFound("gone"), Http.JSON).status()).isEqualTo(404);
  }
}
