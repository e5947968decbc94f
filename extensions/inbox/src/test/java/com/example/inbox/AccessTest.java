package com.example.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.InboxClient;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessTest extends InboxFixture {
  @BeforeEach
  void createDatabase() throws Exception {
    url = Server.of("sqlite").create();
  }

  @Test
  void nobodyGetsInUntilAccessIsSetUpAndTheLogSaysHowOnce() throws Exception {
    Shop shop = start();
    String id = shop.fail("ship");
    InboxClient stranger = serve(shop);
    for (InboxClient client : List.of(stranger, stranger.as("mishap", ""), stranger.signedIn())) {
      for (String path : List.of("", "/", "/incidents/" + id, "/api/bugs", "/nothing")) {
        HttpResponse<String> answer = client.get(path);
        assertThat(answer.statusCode() + " " + answer.body())
            .isEqualTo("403 You may not see this page.\n");
      }
    }
    assertThat(said())
        .singleElement()
        .asString()
        .contains("mishap.inbox.password", "mishap.inbox.role");
    assertThat(shop.inbox().incidents(IncidentQuery.all())).hasSize(1);
  }

  @Test
  void aFunctionNamesWhoComesInAndItsFailureLetsNobodyIn() throws Exception {
    Shop shop = start();
    shop.inbox()
        .allow(
            visit ->
                visit.channel().header("X-User").startsWith("ops-")
                    ? visit.channel().header("X-User")
                    : null);
    Bug bug = shop.bugOf(shop.fail("ship"));
    InboxClient client = serve(shop);
    assertThat(client.with("X-User", "bob").get("/").statusCode()).isEqualTo(403);
    assertThat(client.get("/").statusCode()).isEqualTo(500);
    assertThat(log.text()).contains("the inbox's pages", "NullPointerException");
    client.with("X-User", "ops-ada").post("/api/bugs/" + bug.fingerprint() + "/mute", "{}");
    assertThat(shop.inbox().history(bug).get(1).by()).isEqualTo("ops-ada");
  }

  @Test
  void guessingIsSlowedEvenFromChangingAddressesButDoesNotLockOutWhoIsKnown() throws Exception {
    InboxClient client = serve(start(WITH_PASSWORD));
    InboxClient onCall = client.with("X-Forwarded-For", "10.0.0.1").signedIn();
    assertThat(onCall.get("/api/bugs").statusCode()).isEqualTo(200);
    for (int i = 0; i < 10; i++) {
      assertThat(client.get("/").headers().firstValue("WWW-Authenticate"))
          .get()
          .asString()
          .startsWith("Basic");
    }
    int checked = 0;
    HttpResponse<String> answer = client.as("mishap", "guess").get("/");
    while (answer.statusCode() == 401 && checked < 100) {
      checked++;
      answer = client.as("mishap", "guess").get("/");
    }
    assertThat(checked).isBetween(5, 8);
    assertThat(answer.statusCode()).isEqualTo(429);
    assertThat(answer.headers().firstValue("Retry-After")).isPresent();
    soon().until(() -> client.signedIn().get("/api/bugs").statusCode() == 200);

    while (client
                .with("X-Forwarded-For", "10.1.0." + checked)
                .as("mishap", "guess")
                .get("/")
                .statusCode()
            == 401
        && checked < 100) {
      checked++;
    }
    assertThat(checked).isBetween(30, 40);
    assertThat(onCall.get("/api/bugs").statusCode()).isEqualTo(200);
    assertThat(said())
        .isNotEmpty()
        .allMatch(line -> line.contains("wrong passwords") && !line.contains("guess"));
  }

  @ParameterizedTest
  @CsvSource({
    "Sec-Fetch-Site, cross-site, 403",
    "Sec-Fetch-Site, same-site, 403",
    "Sec-Fetch-Site, same-origin, 303",
    "Origin, https://evil.example, 403",
    "Origin, null, 403",
    "Origin, http://127.0.0.1:1, 403",
    "Origin, https://shop.example.evil.example, 403",
    "Origin, https://shop.example, 303",
    "Origin, https://proxy.example, 303",
    "Origin, OWN, 303"
  })
  void anotherSiteCannotChangeAnything(String header, String value, int status) throws Exception {
    Shop shop = start(WITH_PASSWORD, "inbox.base-url=https://shop.example:443/app");
    String id = shop.fail("ship");
    InboxClient client = serve(shop).signedIn().with("X-Forwarded-Host", "proxy.example");
    client = client.with(header, value.replace("OWN", client.base().replace("/_inbox", "")));
    assertThat(client.post("/bugs/mute", "bugs=" + shop.incident(id).fingerprint()).statusCode())
        .isEqualTo(status);
    assertThat(shop.bugOf(id).state()).isEqualTo(status == 403 ? Bug.State.OPEN : Bug.State.MUTED);
  }

  @Test
  void aChangeNeedsPostAndTheApiNeedsJson() throws Exception {
    Shop shop = start(WITH_PASSWORD);
    String id = shop.fail("ship");
    InboxClient client = serve(shop).signedIn();
    String mute = "/bugs/" + shop.incident(id).fingerprint() + "/mute";
    assertThat(
            List.of(
                client.get(mute),
                client.get("/api" + mute),
                client.post("/api" + mute, "a=b"),
                client.post("/api" + mute, "{"),
                client.post(mute, "a=%"),
                client.post("/api/bugs", "{}")))
        .map(HttpResponse::statusCode)
        .containsExactly(405, 405, 415, 400, 400, 405);
    assertThat(shop.bugOf(id).state()).isEqualTo(Bug.State.OPEN);
  }

  @Test
  void everyPageKeepsStoredTextAsTextLoadsNothingAndIsNotCached() throws Exception {
    String text = Fixtures.HOSTILE + "'><i x=\"";
    Shop shop = start(WITH_PASSWORD, "application.name=" + text, "application.version=<i x>");
    String id =
        shop.fail(
            Shop.thrownIn("<i x>", text),
            new Shop.Request(text, Map.of("user", text), Map.of(text, text)));
    shop.inbox().resolve(shop.bugOf(id), text);
    InboxClient client = serve(shop).signedIn();
    for (String path :
        List.of(
            "?state=all",
            "/?state=all&text=%22%3E%3Ci%20x&release=%3Ci%20x",
            "/bugs/" + shop.incident(id).fingerprint(),
            "/bugs/%3Ci%20x%3E",
            "/incidents?text=%3Ci%20x",
            "/incidents/" + id,
            "/search?q=%3Ci%20x")) {
      HttpResponse<String> page = client.get(path);
      assertThat(page.body())
          .as(path)
          .contains("&lt;i x")
          .doesNotContain("<i x", "<script>", "\0", "\u001b")
          .doesNotContainPattern("(src|href|action)=\"(https?:|/)");
      assertThat(page.headers().firstValue("Cache-Control")).contains("no-store");
      assertThat(page.headers().firstValue("Content-Security-Policy"))
          .get()
          .asString()
          .contains("default-src 'none'", "frame-ancestors 'none'", "form-action 'self'")
          .doesNotContain("unsafe");
    }
  }

  @ParameterizedTest
  @CsvSource({"false", "true"})
  void sourceCodeIsShownOnlyInDebugMode(boolean debug) throws Exception {
    Shop shop = start(WITH_PASSWORD, "debug=" + debug);
    String id = shop.mishap().report(new IllegalStateException()); // Only the source has this.
    assertThat(
            serve(shop)
                .signedIn()
                .get("/incidents/" + id)
                .body()
                .contains("Only the source" + " has this"))
        .isEqualTo(debug);
  }

  @Test
  void aDatabaseThatFailsIsExplainedOnlyToWhoIsLetIn() throws Exception {
    url = "jdbc:postgresql://127.0.0.1:" + Fixtures.freePort() + "/inbox";
    InboxClient client = serve(start(WITH_PASSWORD));
    assertThat(client.get("/").body()).doesNotContain("jdbc");
    HttpResponse<String> page = client.signedIn().get("/");
    assertThat(page.statusCode()).isEqualTo(503);
    assertThat(page.body()).contains("out of reach", "refused");
  }
}
