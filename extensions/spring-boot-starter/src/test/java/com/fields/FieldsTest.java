package com.fields;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.exception.FieldError;
import dev.mishap.testing.LogCapture;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validator;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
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
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Every bad input names its field, on both web stacks. */
@Tag("ci")
@ParameterizedClass
@ValueSource(strings = {"servlet", "reactive"})
class FieldsTest {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String SHOP = "/shops/00000000-0000-0000-0000-000000000007";
  private static ConfigurableApplicationContext context;

  @RegisterExtension final LogCapture log = new LogCapture();
  @Parameter String stack;

  @BeforeParameterizedClassInvocation
  static void start(String stack) {
    context =
        SpringApplication.run(
            new Class<?>[] {Fields.class, Unsecured.Servlets.class, Unsecured.Reactive.class},
            new String[] {
              "--spring.main.web-application-type=" + stack,
              "--spring.jackson.property-naming-strategy=SNAKE_CASE",
              "--management.server.port=-1",
              "--server.shutdown=immediate"
            });
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stop() {
    context.close();
  }

  private static JsonNode refusal(String path, String body, String... headers) throws Exception {
    String port = context.getEnvironment().getRequiredProperty("local.server.port");
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .header("Content-Type", "application/json")
            .headers(headers);
    if (body != null) {
      request.POST(HttpRequest.BodyPublishers.ofString(body));
    }
    HttpResponse<String> answer =
        CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(400);
    return JSON.readTree(answer.body());
  }

  private static String errors(JsonNode problem) {
    List<String> errors = new ArrayList<>();
    for (JsonNode error : problem.path("errors")) {
      errors.add(
          "%s %s (%s)"
              .formatted(
                  error.get("field").asText(),
                  error.get("message").asText(),
                  error.get("code").asText())
              .strip());
    }
    return String.join("; ", errors);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /orders  | {"order_items":[{"count":"two"}]} | order_items[0].count must be a whole number (typeMismatch)
          /orders  | {"means":{"type":"card"}}         | means.holder_name must not be blank (NotBlank)
          /orders  | ''                                | is required (required)
          /batch   | [{},{"means":{"type":"card"}}]    | [1].means.holder_name must not be blank (NotBlank)
          /batch   | [{},{"order_items":7}]            | [1].order_items must be an array (typeMismatch)
          /tags    | ["a",""," "]                      | [1] must not be blank (NotBlank); [2] must not be blank (NotBlank)
          /proxied | ["a",""," "]                      | [1] must not be blank (NotBlank); [2] must not be blank (NotBlank)
          /tags    | ["a","a","a","a"]                 | size must be between 0 and 3 (Size)
          /proxied | ["a","a","a","a"]                 | size must be between 0 and 3 (Size)
          /rows    | [["a"],["a",""]]                  | [1][1] must not be blank (NotBlank)
          /ids?id=1&id=0            | | id[1] must be greater than or equal to 1 (Min)
          /ids?id=1&id=x            | | id[1] must be a whole number (typeMismatch)
          /ids?id=1,x               | | id[1] must be a whole number (typeMismatch)
          /ids                      | | id is required (required)
          /shops/x?n=1              | | shop must be a UUID (typeMismatch)
          SHOP?n=x                  | | n must be a whole number (typeMismatch)
          SHOP?n=9999999999         | | n must be a whole number from -2147483648 to 2147483647 (outOfRange)
          SHOP?n=1&day=x            | | day must be one of: MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY (typeMismatch)
          SHOP?n=1                  | | Tenant is required (required)
          /search?from-day=x&page=x | | from-day must be a date (typeMismatch); page must be a whole number (typeMismatch)
          /search?area.zip-code=1   | | area.zip-code size must be between 5 and 2147483647 (Size)
          /customers/22P02          | | customer is not valid (typeMismatch)
          /terms   | {"accepted":false,"mails":0}      | accepted must be true (AssertTrue); mails must be greater than or equal to 1 (Min)
          /adapted                  | | amount must be greater than or equal to 1 (Min)
          /service                  | | amount must be greater than or equal to 1 (Min); holder_name must not be blank (NotBlank)
          """)
  void errorsHaveTheNamesThatWereSent(String path, String body, String expected) throws Exception {
    assertThat(errors(refusal(path.replace("SHOP", SHOP), body, "Accept-Language", "en")))
        .isEqualTo(expected);
  }

  @Test
  void aConvertersFailedLookupIsNotTheCallersFault() throws Exception {
    String port = context.getEnvironment().getRequiredProperty("local.server.port");
    URI uri = URI.create("http://127.0.0.1:" + port + "/customers/08006");
    HttpResponse<String> answer =
        CLIENT.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).isEqualTo(500);
    assertThat(answer.body()).doesNotContain("errors", "detail");
    assertThat(log.text()).contains("No look-up");
  }

  @Test
  void ruleForAWrappedViolationListsItAndTheEntryNamesIt() throws Exception {
    assertThat(errors(refusal("/commit", null, "Accept-Language", "en")))
        .isEqualTo("holder_name must not be blank (NotBlank)");
    assertThat(log.only().getFormattedMessage())
        .contains("Could not commit; caused by jakarta.validation.ConstraintViolationException");
  }

  @Test
  void violationsAreListedWithoutSpringTooButOnlyIfARuleBlamesTheInput() {
    var violations = context.getBean(Validator.class).validate(new Fields.Card(""));
    Throwable thrown = new IllegalStateException(new ConstraintViolationException(violations));
    for (int status : List.of(400, 422, 404, 500)) {
      Mishap mishap =
          Mishap.builder()
              .on(ConstraintViolationException.class, rule -> rule.status(status).searchCauses())
              .build();
      assertThat(mishap.handle(thrown, Channel.of(Channel.Kind.HTTP, "POST /")).fieldErrors())
          .map(FieldError::field)
          .isEqualTo(status == 400 || status == 422 ? List.of("holderName") : List.of());
    }
  }

  @Test
  void problemDetailKeysAreUsedWhereMvcHasThem() throws Exception {
    JsonNode body = refusal("/orders", "{", "Accept-Language", "de");
    JsonNode parameter = refusal(SHOP + "?n=x", null, "Accept-Language", "de");
    assertThat(body.at("/errors/0/code").asText()).isEqualTo("malformed");
    if (stack.equals("servlet")) {
      assertThat(List.of("type", "title", "detail"))
          .map(name -> body.path(name).asText())
          .containsExactly("urn:unlesbar", "Schlecht", "Unlesbar");
      assertThat(parameter.path("detail").asText()).isEqualTo("n ist falsch");
    }
  }
}
