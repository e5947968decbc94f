package com.example.inbox;

import static com.example.inbox.Shop.thrownIn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Stage;
import dev.mishap.exception.HttpException;
import dev.mishap.inbox.Inbox;
import dev.mishap.testing.InboxClient;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ApiTest extends OnEachDatabase {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";

  private Shop shop;
  private InboxClient client;

  @BeforeEach
  void serveShop() throws Exception {
    shop =
        start(
            Inbox.create(),
            builder(WITH_PASSWORD, "application.version=1.1")
                .on(ArithmeticException.class, rule -> rule.code("PRICE.ZERO"))
                .push(
                    Stage.CLASSIFY,
                    incident -> {
                      if (incident.details().containsValue("ada")) {
                        incident.setTraceId(TRACE);
                      }
                      return Flow.CONTINUE;
                    }));
    client = serve(shop).signedIn();
  }

  @Test
  void aWarningIsNoServerError() throws Exception {
    shop.mishap().problems().warning("Old prices");
    assertThat(texts(client.json("/bugs"), "/total /bugs/0/status /bugs/0/serverError"))
        .containsExactly("1", "0", "false");
    assertThat(client.get("/").body()).doesNotContain("Old prices");
    assertThat(client.get("/?status=client").body()).contains("Old prices", ">problem<");
  }

  @Test
  void anIncidentHasItsFactsItsBugAndItsSample() throws Exception {
    String id =
        shop.fail(thrownIn("price", new ArithmeticException("/ by zero")), Shop.Request.of("ada"));
    String sibling = shop.fail(thrownIn("ship", "No van"), Shop.Request.of("ada"));
    JsonNode incident = client.json("/incidents/" + id.toUpperCase(Locale.ROOT));
    assertThat(
            texts(
                incident,
                "/id /code /user /port /time /bug/count /bug/state /ownSample /sample/failure/frames/1/method /related/0/id /related/0/relation"))
        .containsExactly(
            id,
            "PRICE.ZERO",
            "ada",
            "http",
            START.toString(),
            "1",
            "open",
            "true",
            "price",
            sibling,
            "trace");
    assertThat(incident.get("fingerprint").asText()).isEqualTo(shop.incident(id).fingerprint());
    assertThat(incident.get("trace").asText()).contains("at com.example.Orders.price");
    assertThat(client.get("/api/incidents/" + id.substring(0, 24) + "0".repeat(12)).statusCode())
        .isEqualTo(404);
  }

  @Test
  void bugsAreFilteredSortedAndPagedWithServerErrorsFirst() throws Exception {
    Shop old = start("application.version=1.0");
    old.fail("ship");
    old.fail("ship");
    old.mishap().flush();
    pass(Duration.ofHours(2));
    shop.fail(thrownIn("mail", "No stamp"), Channel.of(Channel.Kind.QUEUE, "mails"));
    pass(Duration.ofMinutes(1));
    shop.fail(thrownIn("find", new HttpException(404, "No order")), Shop.Request.of("bob"));

    assertThat(messages("")).containsExactly("No stamp", "Cannot ship", "No order");
    assertThat(messages("?sort=count&size=1")).containsExactly("Cannot ship");
    assertThat(messages("?sort=first&size=2&page=2")).containsExactly("No order");
    assertThat(messages("?new=true&status=server")).containsExactly("No stamp");
    assertThat(messages("?new=true&release=1.0")).containsExactly("Cannot ship");
    assertThat(messages("?status=client&state=unresolved&application=shop"))
        .containsExactly("No order");
    assertThat(messages("?port=queue&text=stamp&release=1.1&period=30d"))
        .containsExactly("No stamp");
    assertThat(
            texts(
                client.json("/bugs?size=2"),
                "/total /pages /bugs/0/new /bugs/1/new /bugs/1/chart/counts/21 /bugs/1/chart/counts/23"))
        .containsExactly("3", "2", "true", "false", "2", "0");
    assertThat(client.get("/").body())
        .contains("No stamp", "1 bug with a 4xx")
        .doesNotContain("No order");
    for (String wrong :
        List.of("state=gone", "page=0", "size=501", "sort=b.id", "page=99999999999")) {
      assertThat(client.get("/api/bugs?" + wrong).statusCode()).as(wrong).isEqualTo(400);
    }
    assertThat(messages("?page=1000000&size=500")).isEmpty();
  }

  @Test
  void aBugHasItsRoutesReleasesIncidentsAndHistory() throws Exception {
    String id = "";
    for (String path : List.of("/v2/orders/7", "/v2/orders/a8f", "/cart")) {
      pass(Duration.ofSeconds(1));
      id = shop.fail(thrownIn("ship", "No van"), Channel.of(Channel.Kind.HTTP, "GET " + path));
    }
    String bug = "/bugs/" + shop.incident(id).fingerprint();
    assertThat(client.post("/api" + bug + "/resolve", "{}").body())
        .contains("\"state\":\"resolved\"");
    assertThat(
            texts(
                client.json(bug),
                "/routes/0/route /routes/0/count /releases/0/release /incidents/0/id /history/0/kind /history/0/by /letters"))
        .containsExactly("GET /v2/orders/{id}", "2", "1.1", id, "resolved", "mishap", "null");

    JsonNode page = client.json("/incidents?size=2&fingerprint=" + bug.substring(6));
    assertThat(page.get("incidents")).hasSize(2);
    assertThat(
            texts(
                client.json("/incidents?size=2&before=" + page.get("before").asText()),
                "/incidents/0/origin /before"))
        .containsExactly("GET /v2/orders/7", "null");
  }

  @Test
  void severalBugsChangeAtOnceAndOnlyInTheApplicationThatIsMeant() throws Exception {
    String ship = shop.incident(shop.fail("ship")).fingerprint();
    String print = shop.incident(shop.fail("print")).fingerprint();
    for (String name : List.of("stock", "mail: out")) {
      Shop other = start("application.name=" + name);
      other.fail("ship");
      other.bugOf(other.fail("pack"));
    }
    String both = "{\"bugs\": [\"" + print + "\", \"" + ship + ":mail: out\"%s]}";
    assertThat(client.post("/api/bugs/mute", both.formatted(", \"0000\"")).statusCode())
        .isEqualTo(404);
    assertThat(messages("?state=muted")).isEmpty();
    assertThat(client.post("/api/bugs/mute", both.formatted("")).statusCode()).isEqualTo(200);
    assertThat(client.json("/bugs?state=muted").findValuesAsText("application"))
        .containsExactlyInAnyOrder("shop", "mail: out");

    client.post("/api/bugs/" + ship + "/resolve", "{}");
    client.post("/api/bugs/" + ship + "/resolve", "{\"application\": \"stock\"}");
    assertThat(client.json("/bugs?state=resolved").findValuesAsText("application"))
        .containsExactlyInAnyOrder("shop", "stock");
    String pack = client.json("/bugs?text=pack").at("/bugs/0/fingerprint").asText();
    assertThat(client.post("/api/bugs/" + pack + "/mute", "{}").statusCode()).isEqualTo(409);
  }

  @Test
  void anIdIsFoundHoweverItIsPasted() throws Exception {
    String other = shop.fail("print");
    String id = shop.fail("ship");
    for (String pasted :
        List.of(
            " " + id.toUpperCase(Locale.ROOT) + "\n",
            "urn:uuid:" + id,
            id.replace("-", ""),
            id.replace('-', ' '),
            id.replace("-", "\u2011").replaceFirst(".{20}", "$0\n\u200b"),
            "ERROR 1 --- [main] dev.mishap : Incident "
                + id
                + " on GET /ship -> 500 {upstreamIncident="
                + other
                + "}",
            "{\"upstreamIncident\":\"" + other + "\",\"incident\":\"" + id + "\"}",
            "{\"order\":\""
                + other
                + "\",\"instance\":\"urn:uuid:"
                + id
                + "\",\"traceId\":\""
                + TRACE
                + "\"}",
            id.substring(28),
            "#" + id.substring(29),
            id.replace('0', 'O'),
            "..." + id.substring(29).toUpperCase(Locale.ROOT),
            id.substring(19))) {
      assertThat(found(pasted)).as(pasted).containsExactly(id);
      assertThat(
              client
                  .get("/search?q=" + URLEncoder.encode(pasted, UTF_8))
                  .headers()
                  .firstValue("Location"))
          .contains("./incidents/" + id);
    }
  }

  @Test
  void aPartOfAnIdIsFoundInAPhraseOrAtItsStart() throws Exception {
    String id = shop.fail("ship");
    pass(Duration.ofHours(1));
    shop.fail("ship");
    for (String pasted :
        List.of("it ends in " + id.substring(24) + ".", id.substring(0, 34), id.substring(0, 8))) {
      assertThat(found(pasted)).as(pasted).containsExactly(id);
    }
    assertThat(client.get("/api/incidents?before=x").statusCode()).isEqualTo(400);
  }

  @Test
  void theSameBoxTakesATraceACodeAUserAFingerprintOrWords() throws Exception {
    String ada = shop.fail(thrownIn("ship", "No van for order 1234"), Shop.Request.of("ada"));
    String bob =
        shop.fail(thrownIn("price", new ArithmeticException("/ by zero")), Shop.Request.of("bob"));
    for (String text : List.of(TRACE, "00-" + TRACE + "-00f067aa0ba902b7-01", "Ada", "VAN order")) {
      assertThat(found(text)).as(text).containsExactly(ada);
    }
    assertThat(found("1234")).contains(ada);
    assertThat(found("price.zero")).containsExactly(bob);
    assertThat(search(shop.incident(bob).fingerprint()).at("/bugs/0/code").asText())
        .isEqualTo("PRICE.ZERO");
    assertThat(search("no such thing").toString())
        .isEqualTo("{\"incidents\":[],\"bugs\":[],\"missing\":null}");
  }

  @Test
  void aMissingIdIsExplainedByItsTime() throws Exception {
    shop.incident(shop.fail("ship"));
    pass(Duration.ofHours(1));
    assertThat(why(Duration.ofDays(31))).contains("2030-01-29 11:15:00 UTC", "for 30 days");
    assertThat(why(Duration.ofDays(2))).contains("set up or emptied later");
    assertThat(why(Duration.ofMinutes(30))).contains("dropped in a storm");
    assertThat(why(Duration.ofSeconds(1))).contains("not have been written yet");
    assertThat(why(Duration.ofDays(-1))).contains("in the future");
    assertThat(search("f47ac10b-58cc-4372-a567-0e02b2c3d479").get("missing").asText())
        .contains("not an id that Mishap makes");
  }

  private String why(Duration ago) throws Exception {
    String time = "%012x".formatted(clock.instant().minus(ago).toEpochMilli());
    String id = time.substring(0, 8) + "-" + time.substring(8) + "-7000-8000-000000000000";
    String why = search(id).get("missing").asText();
    assertThat(client.get("/incidents/" + id).body()).contains(why);
    return why;
  }

  private JsonNode search(String text) throws Exception {
    return client.json("/search?q=" + URLEncoder.encode(text, UTF_8));
  }

  private List<String> found(String text) throws Exception {
    return search(text).get("incidents").findValuesAsText("id");
  }

  private List<String> messages(String query) throws Exception {
    return client.json("/bugs" + query).findValuesAsText("message");
  }

  private static List<String> texts(JsonNode json, String pointers) {
    List<String> texts = new ArrayList<>();
    for (String pointer : pointers.split(" ", -1)) {
      texts.add(json.at(pointer).asText());
    }
    return texts;
  }
}
