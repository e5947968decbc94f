package dev.mishap.spring.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import com.bank.Bank;
import dev.mishap.testing.LogCapture;
import java.net.http.HttpResponse;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sends each request to the bank with the starter and to the bank without it. */
@ParameterizedClass
@ValueSource(strings = {"servlet", "reactive"})
@Tag("ci")
class SecurityTest {
  private static RunningBank with;
  private static RunningBank without;

  @RegisterExtension final LogCapture log = new LogCapture();
  @Parameter String stack;

  @BeforeParameterizedClassInvocation
  static void start(String stack) {
    with =
        RunningBank.start(
            stack,
            beans -> {},
            "--server.error.include-message=on-param",
            "--spring.web.error.include-message=on-param");
    without = RunningBank.start(stack, beans -> {}, "--mishap.enabled=false");
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    with.close();
    without.close();
  }

  /** Returns the status and the headers that Spring Security sets, less ports and times. */
  private static String outline(HttpResponse<String> answer) {
    return (answer.statusCode()
            + " "
            + Stream.of("WWW-Authenticate", "Location", "X-Frame-Options")
                .map(name -> answer.headers().allValues(name).stream().distinct().toList())
                .toList())
        .replaceAll(":\\d{4,}|expired at [^\"]*|;jsessionid=\\w+", "");
  }

  private HttpResponse<String> callBoth(String line, String who) throws Exception {
    HttpResponse<String> answer = with.call(line, who);
    assertThat(outline(answer)).isEqualTo(outline(without.call(line, who)));
    return answer;
  }

  private void assertIncident(HttpResponse<String> answer, int status, Level level) {
    assertThat(answer.statusCode()).isEqualTo(status);
    String id = answer.headers().firstValue("Incident-Id").orElseThrow();
    assertThat(answer.headers().firstValue("Content-Type").orElseThrow())
        .startsWith("application/problem+json");
    assertThat(answer.body()).contains(id, "\"status\":" + status).doesNotContain("Exception");
    assertThat(log.only().getFormattedMessage()).contains(id, "-> " + status);
    assertThat(log.only().getLevel()).isEqualTo(level);
  }

  @ParameterizedTest
  @CsvSource({
    "GET /balance, nobody, 401, no valid credentials",
    "GET /balance, expired, 401, Jwt expired",
    "GET /balance, garbled, 401, malformed",
    "GET /balance, stranger, 401, (Bad|no valid) credentials",
    "GET /admin/ledger, token, 403, 403 DENIED.*user=ada",
    "GET /admin/ledger, ada, 403, 403 DENIED.*user=ada",
    "GET /audit, token, 403, AuthorizationDeniedException.*user=ada",
    "GET /audit, ada, 403, AuthorizationDeniedException.*user=ada",
    "POST /form/balance, nobody, 403, AccessDeniedException"
  })
  void refusalGetsAProblemAndKeepsItsStatusAndChallenge(
      String line, String who, int status, String entry) throws Exception {
    assertIncident(callBoth(line, who), status, Level.INFO);
    assertThat(log.only().getFormattedMessage()).containsPattern(entry);
  }

  @ParameterizedTest
  @CsvSource({
    "GET /balance, token",
    "GET /balance, ada",
    "GET /bare, token",
    "POST /sessions/stranger, token",
    "GET /own/balance, nobody",
    "GET /own/balance, stranger",
    "GET /own/balance, ada",
    "GET /form/balance, nobody",
    "POST /login username=stranger&password=x, nobody"
  })
  void successesRedirectsAndOwnAnswersStayAsTheyAre(String line, String who) throws Exception {
    HttpResponse<String> answer = callBoth(line, who);
    assertThat(answer.body()).isEqualTo(without.call(line, who).body());
    assertThat(answer.headers().firstValue("Incident-Id")).isEmpty();
    assertThat(log.messages()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "GET /balance?account=x, 400",
    "GET /nowhere, 404",
    "DELETE /balance, 405",
    "POST /transfers/1 a=b, 415",
    "POST /transfers/1 {}, 500"
  })
  void entryNamesTheUser(String line, int status) throws Exception {
    assertIncident(callBoth(line, "token"), status, status < 500 ? Level.INFO : Level.ERROR);
    assertThat(log.only().getFormattedMessage()).contains("user=ada");
  }

  @ParameterizedTest
  @CsvSource({
    "GET /balance, broken, The user store is down",
    "GET /own/balance, broken, The user store is down",
    "POST /login username=broken&password=x, nobody, The user store is down",
    "GET /keys/balance, rsa, Connection refused"
  })
  void outageIsOneErrorWithItsCause(String line, String who, String cause) throws Exception {
    HttpResponse<String> answer = callBoth(line, who);
    assertThat(log.only().getLevel()).isEqualTo(Level.ERROR);
    assertThat(log.text())
        .contains(answer.headers().firstValue("Incident-Id").orElseThrow(), cause, "\tat ")
        .doesNotContain(Bank.PASSWORD);
    assertThat(answer.body()).doesNotContain(cause);
  }

  @Test
  void outageThatAnExceptionHandlerTakesForAWrongPasswordIsStillAnError() throws Exception {
    assertThat(callBoth("POST /sessions/broken", "token").body())
        .isEqualTo("Wrong name or password");
    await().until(() -> !log.events().isEmpty());
    assertThat(log.only().getLevel()).isEqualTo(Level.ERROR);
    assertThat(log.text()).contains("The user store is down");
  }

  @ParameterizedTest
  @CsvSource({"GET /balance, ruled", "POST /login username=ruled&password=x, nobody"})
  void ruleForAnOutagesCauseGivesTheStatus(String line, String who) throws Exception {
    HttpResponse<String> answer = with.call(line, who);
    assertIncident(answer, 503, Level.ERROR);
    assertThat(answer.body()).contains("DIRECTORY.DOWN");
  }

  /** On WebFlux, Spring Security lets the store's exception through, as any other. */
  @ParameterizedTest
  @ValueSource(strings = {"missing", "annotated"})
  void storesOwnExceptionDoesNotTellWhoHasAnAccount(String who) throws Exception {
    HttpResponse<String> answer = with.call("GET /balance?message=true", who);
    if (stack.equals("servlet")) {
      assertIncident(answer, 401, Level.ERROR);
      assertThat(answer.body())
          .contains("\"message\":\"Unauthorized\"")
          .doesNotContain("No such user");
    } else {
      assertIncident(answer, 404, Level.INFO);
    }
  }
}
