package dev.mishap.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs one application with and without the starter, on each web stack. */
@ParameterizedClass
@ValueSource(strings = {"servlet", "reactive"})
class StacksTest {
  private static Running with;
  private static Running without;

  @RegisterExtension final LogCapture log = new LogCapture();
  @Parameter String stack;

  @BeforeParameterizedClassInvocation
  static void start(String stack) {
    without = Running.start(stack, false);
    with = Running.start(stack, true);
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stop() {
    with.close();
    without.close();
  }

  private void assertIncident(HttpResponse<String> answer) {
    assertThat(log.only().getFormattedMessage())
        .contains(
            answer.headers().firstValue("Incident-Id").orElseThrow(), "-> " + answer.statusCode());
  }

  @Test
  void switchedOffItLeavesNoBean() {
    assertThat(without.context().getBeanDefinitionNames())
        .noneMatch(name -> name.matches("(dev.)?mishap.*"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /fine",
        "HEAD /fine",
        "OPTIONS /fine",
        "GET /page?page_size=1",
        "GET /throw/own418",
        "GET /later/own418",
        "POST /orders {\"e_mail\":\"a\",\"total\":10000}"
      })
  void whatIsNoFailureIsIdentical(String line) throws Exception {
    assertThat(Running.whole(with.call(line))).isEqualTo(Running.whole(without.call(line)));
    assertThat(log.events()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "500|GET /throw/unknown",
        "500|GET /later/unknown",
        "410|GET /throw/gone",
        "410|GET /later/reason",
        "503|GET /throw/down",
        "404|GET /nowhere",
        "400|GET /page",
        "400|GET /page?page_size=x",
        "400|GET /page?page_size=0",
        "400|POST /orders {",
        "400|POST /orders {\"total\":1}"
      })
  void failureKeepsItsStatusAndHeadersInEveryFormat(int status, String line) throws Exception {
    for (String type : List.of("application/json", "text/html")) {
      log.clear();
      HttpResponse<String> plain = without.call(line, "Accept", type);
      HttpResponse<String> ours = with.call(line, "Accept", type);
      assertThat(ours.statusCode()).isEqualTo(status);
      assertThat(Running.statusAndHeaders(ours)).isEqualTo(Running.statusAndHeaders(plain));
      assertThat(ours.headers().firstValue("Content-Type").orElseThrow())
          .contains(type.endsWith("json") ? "problem+json" : type);
      assertThat(ours.body())
          .containsPattern(Fixtures.ID)
          .doesNotContain("private", "Exception", "static resource");
      assertIncident(ours);
    }
  }

  @Test
  void wrongMethodNamesTheAllowedOnesEvenWhereBootForgetsTo() throws Exception {
    HttpResponse<String> ours = with.call("DELETE /fine");
    assertThat(ours.statusCode())
        .isEqualTo(without.call("DELETE /fine").statusCode())
        .isEqualTo(405);
    assertThat(ours.headers().allValues("Allow")).containsExactly("GET");
  }

  @Test
  void securityStillGuards() throws Exception {
    HttpResponse<String> ours = with.call("GET /admin");
    assertThat(ours.statusCode()).isEqualTo(401);
    assertThat(Running.statusAndHeaders(ours))
        .isEqualTo(Running.statusAndHeaders(without.call("GET /admin")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"GET /throw/own500", "GET /later/own500"})
  void own500StandsAndIsAnIncidentAboutTheException(String line) throws Exception {
    HttpResponse<String> ours = with.call(line);
    assertThat(ours.body()).isEqualTo("Our own 500");
    assertIncident(ours);
    assertThat(log.text()).contains("UnsupportedOperationException: private cause");
  }

  @Test
  void anotherServicesResetIsNoClientThatLeft() throws Exception {
    HttpResponse<String> ours = with.call("GET /throw/reset");
    assertThat(ours.statusCode()).isEqualTo(500);
    assertIncident(ours);
  }

  @ParameterizedTest
  @ValueSource(strings = {"response", "bytes", "parts", "value"})
  void unreadableDataThatIsNotTheRequestsIsAServerError(String what) throws Exception {
    HttpResponse<String> ours = with.call("POST /relay/" + what + " {}");
    assertThat(ours.statusCode()).isEqualTo(500);
    assertThat(ours.body()).doesNotContain("detail");
    assertIncident(ours);
    assertThat(log.text()).startsWith("ERROR").containsPattern("NotReadable|Decoding|TypeMismatch");
  }

  @Test
  void redirectIsNoFailure() throws Exception {
    HttpResponse<String> ours = with.call("GET /throw/redirect");
    assertThat(ours.statusCode()).isEqualTo(303);
    assertThat(ours.headers().allValues("Location")).containsExactly("/fine");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void problemIsWrittenByTheApplicationsMapperAndKeepsItsHeaders() throws Exception {
    HttpResponse<String> ours = with.call("GET /throw/problem");
    assertThat(ours.statusCode()).isEqualTo(409);
    assertThat(ours.headers().allValues("Set-Cookie")).containsExactly("a=1", "b=2");
    assertThat(ours.headers().allValues("Retry-After")).containsExactly("3");
    assertThat(ours.body())
        .contains(
            "\"instance\":\"/orders/7\"",
            "\"code\":\"OUT_OF_STOCK\"",
            "\"errors\":[\"none left\"]",
            "\"account\":{\"owner_name\":\"shop\"}",
            "\"note\":\"soon\"",
            "\"tree\":{\"leaf\":1}",
            "\"items_left\":2");
  }

  @Test
  void fieldErrorsHaveTheClientsNamesAndTheConstraintsCodes() throws Exception {
    assertThat(
            with.call("POST /orders {\"total\":1000,\"order_lines\":[{}]}", "Accept-Language", "en")
                .body())
        .contains(
            "\"errors\":[{\"field\":\"e_mail\",\"message\":\"must not be blank\",\"code\":\"NotBlank\"},"
                + "{\"field\":\"order_lines[0].unit_price\",\"message\":\"must not be blank\",\"code\":\"NotBlank\"},"
                + "{\"field\":\"total\",\"message\":\"must be greater than or equal to 10000\",\"code\":\"Min\"}]");
    assertThat(with.call("GET /page?page_size=0").body())
        .contains("\"field\":\"page_size\"", "\"code\":\"Min\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "GET /throw/gone|Die Bestellung ist weg",
        "GET /throw/reason|Die Bestellung ist weg",
        "GET /throw/problem|\"title\":\"Titel\"",
        "POST /orders {\"total\":1}|mindestens 10.000"
      })
  void messageSourceTranslates(String line, String expected) throws Exception {
    assertThat(with.call(line, "Accept-Language", "de").body()).contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "POST /lines [{}]|[0].unit_price",
        "POST /parcels {\"unit_price\":\"\"}|unit_price",
        "GET /paged?page-size=0|page-size"
      })
  void fieldInAListUnwrappedOrBoundByAnotherNameIsNamedAsSent(String line, String field)
      throws Exception {
    assertThat(with.call(line).body()).contains("\"field\":\"" + field + "\"");
  }

  @Test
  void handlerThatOnlySetsAServerErrorMakesAnIncident() throws Exception {
    assertIncident(with.call("GET /throw/upstream"));
    assertThat(log.text()).contains("-> 502", "ArrayStoreException");
  }

  @Test
  void malformedMultipartBodyIsTheCallersFault() throws Exception {
    HttpResponse<String> ours =
        with.call(
            "POST /upload --b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\ncut",
            "Content-Type",
            "multipart/form-data; boundary=b");
    assertThat(ours.statusCode()).isEqualTo(400);
    assertThat(with.call("POST /upload x", "Content-Type", "multipart/form-data").statusCode())
        .isEqualTo(400);
  }

  @Test
  void handlersReasonIsKept() throws Exception {
    HttpResponse<String> ours = with.call("GET /throw/locked");
    assertThat(ours.statusCode()).isEqualTo(423);
    // WebFlux never sends a reason, and so its answer stays empty.
    assertThat(ours.body().contains("Somebody is editing it")).isEqualTo(stack.equals("servlet"));
  }

  @Test
  void rulesWinOverSpringsDefault() throws Exception {
    HttpResponse<String> ours = with.call("GET /throw/ruled");
    assertThat(ours.body()).contains("\"status\":422", "\"code\":\"SUM\"");
    assertIncident(ours);
  }
}
