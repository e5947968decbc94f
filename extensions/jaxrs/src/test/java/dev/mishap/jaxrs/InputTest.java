package dev.mishap.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.jaxrs.Site.Reply;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Input that is malformed, or that breaks a constraint. */
class InputTest {
  @RegisterExtension final Logs log = new Logs();

  private List<String> errors(Reply reply) throws IOException {
    log.assertAnswered(reply, 400);
    List<String> errors = new ArrayList<>();
    reply
        .json()
        .path("errors")
        .forEach(
            error -> errors.add(error.get("field").asText() + " " + error.path("code").asText()));
    return errors;
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void violationsInTheBodyHaveTheNamesThatWereSent(Server server) throws IOException {
    Site site = log.of(server, App.PLAIN);
    Reply reply =
        site.postJson("/orders", "{\"pin\":\"918273\",\"order_lines\":[{\"unit_price\":1},{}]}");
    assertThat(errors(reply))
        .containsExactly("customer_name NotBlank", "order_lines[1].unit_price Min", "pin Size");
    assertThat(reply.json().at("/errors/2/message").asText()).isEqualTo("is not valid");
    assertThat(errors(site.postJson("/orders/lines", "[{}]")))
        .containsExactly("[0].unit_price Min");
    assertThat(errors(site.postJson("/orders/checked", "{}")))
        .containsExactly("customer_name NotBlank");
    assertThat(errors(site.postJson("/orders", "{\"means\":{\"type\":\"card\"}}")))
        .containsExactly("customer_name NotBlank", "means.holder_name NotBlank");
    assertThat(errors(site.postJson("/orders/tags", "[\"a\",\"\",\" \"]")))
        .containsExactly("[1] NotBlank", "[2] NotBlank");
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void violationsInParametersHaveTheNamesThatWereSent(Server server) throws IOException {
    Site site = log.of(server, App.PLAIN);
    assertThat(errors(site.get("/orders?page-size=0")))
        .containsExactly("page-size Min", "q NotBlank");
    assertThat(errors(site.get("/orders?q=tea", "Tenant", "too long")))
        .containsExactly("Tenant Size");
    assertThat(errors(site.get("/orders/page/1?id=1&id=0"))).containsExactly("id[1] Min");
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void parameterThatCannotBeConvertedKeepsItsStatusAndIsNamed(Server server) throws IOException {
    Site site = log.of(server, App.PLAIN);
    String whole = "must be a whole number";
    assertNamed(site.get("/orders/page/1?n=abc"), 404, "n", whole);
    assertNamed(site.get("/orders/page/1?n=9999999999"), 404, "n", whole + " from -2147483648");
    assertNamed(site.get("/orders/page/abc"), 404, "number", whole);
    assertNamed(site.get("/orders/page/1?id=1&id=abc"), 404, "id", whole);
    assertNamed(site.get("/orders/page/1?day=abc"), 404, "day", "must be one of: MONDAY, TUESDAY");
    assertNamed(site.get("/orders/page/1;shop=abc"), 404, "shop", "must be a UUID");
    // Jersey adds a warning of its own about a BeanParam, at some time after the answer.
    if (!Implementation.IS_JERSEY) {
      assertNamed(site.get("/orders?page-size=abc"), 404, "page-size", whole);
    }
    assertNamed(site.get("/orders/page/1", "Limit", "abc"), 400, "Limit", "must be a number");
    assertNamed(site.get("/orders/page/1", "Cookie", "seen=abc"), 400, "seen", whole);
    String form = "application/x-www-form-urlencoded";
    assertNamed(site.call("POST", "/orders/form", "n=abc", "Content-Type", form), 400, "n", whole);
  }

  private void assertNamed(Reply reply, int status, String field, String message)
      throws IOException {
    log.assertAnswered(reply, status);
    assertThat(reply.json().at("/errors/0/field").asText()).as(reply.body()).isEqualTo(field);
    assertThat(reply.json().at("/errors/0/message").asText()).startsWith(message);
    assertThat(reply.json().get("errors").toString()).doesNotContain("abc");
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void rejectedSecretIsNeitherShownNorLogged(Server server) throws IOException {
    String secret = "qz7" + "Xw41" + "mule";
    Reply reply =
        log.of(server, App.PLAIN)
            .postJson("/orders", "{\"customer_name\":\"Ann\",\"password\":\"" + secret + "\"}");
    assertThat(log.text() + reply).doesNotContain(secret);
    assertThat(errors(reply)).containsExactly("password Size");
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void xmlHasTheCodesToo(Server server) throws IOException {
    assertThat(
            log.of(server, App.PLAIN)
                .get("/orders", "Accept", "application/xml, application/json;q=0.1")
                .body())
        .containsPattern(
            "<errors><i><field>q</field><message>[^<]+</message><code>NotBlank</code></i></errors>");
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void whatTheCallerDidNotSendIsAServerError(Server server) throws IOException {
    Site site = log.of(server, App.PLAIN);
    for (String path : List.of("missing", "stored", "cached")) {
      Reply reply = site.get("/orders/" + path);
      log.assertAnswered(reply, 500);
      assertThat(reply.json().has("errors")).isFalse();
    }
    log.assertAnswered(site.postJson("/orders/abstract", "{}"), 500);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void malformedJsonIsTheClientsFault(Server server) throws IOException {
    for (App app :
        server == Server.STANDALONE ? List.of(App.PLAIN, App.WIDE_MAPPER) : List.of(App.PLAIN)) {
      Site site = log.of(server, app);
      Map<String, String> expected =
          Map.of(
              "{broken", " malformed",
              "[1]", " typeMismatch",
              "{\"unknown\":1}", "unknown unknownField",
              "{\"order_lines\":[{\"unit_price\":\"much\"}]}",
                  "order_lines[0].unit_price typeMismatch");
      for (String body : expected.keySet()) {
        Reply reply = site.postJson("/orders", body);
        assertThat(log.only().getLevel()).isEqualTo(ch.qos.logback.classic.Level.INFO);
        assertThat(errors(reply)).containsExactly(expected.get(body));
        assertThat(reply.json().has("detail")).isFalse();
      }
    }
  }

  @Test
  void uploadThatIsTooLargeOrTooSlowGetsTheServletFiltersStatus() throws IOException {
    Site site = log.of(Server.STANDALONE, App.PLAIN);

    log.assertAnswered(site.postJson("/orders", "{}", "Upload-Fails-With", "refused"), 413);
    log.assertAnswered(site.postJson("/orders", "{}", "Upload-Fails-With", "stalled"), 408);
  }

  @Test
  void bodyThatJacksonDidNotReadIsNamedByItsAnnotations() throws IOException {
    Reply reply =
        log.of(Server.STANDALONE, App.PLAIN)
            .call("POST", "/orders/text", "x", "Content-Type", "text/x-order");

    assertThat(errors(reply))
        .containsExactly("customerName NotBlank", "orderLines[0].unitPrice Min", "pin Size");
  }
}
