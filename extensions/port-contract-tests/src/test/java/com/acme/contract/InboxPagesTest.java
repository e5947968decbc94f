package com.acme.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.InboxClient;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The inbox's pages are the same on each port that serves them. */
class InboxPagesTest {
  static Stream<Port> ports() {
    return PortContractTest.ports().filter(port -> port != Port.JERSEY && port != Port.RESTEASY);
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("ports")
  void anIdLeadsToItsPageForWhoHasThePasswordAndForNobodyElse(Port port) throws Exception {
    Path folder = Files.createTempDirectory(Path.of("target"), "inbox");
    String site =
        "http://127.0.0.1:"
            + port.number(
                Map.of(
                    "mishap.inbox.enabled", "true",
                    "mishap.inbox.database.url", "jdbc:sqlite:" + folder.resolve("inbox.db"),
                    "mishap.inbox.password", InboxClient.PASSWORD,
                    "mishap.inbox.path", "/ops/inbox",
                    "mishap.capture.logged", "false"));
    InboxClient stranger = InboxClient.stranger(site);
    InboxClient client = InboxClient.stranger(site + "/ops/inbox").signedIn();
    String id = stranger.get("/shop/bug").headers().firstValue("Incident-Id").orElseThrow();

    for (String path : List.of("", "/", "/incidents/" + id)) {
      HttpResponse<String> page = client.get(path);
      assertThat(page.body()).contains(Shop.INTERNAL, "◐");
      assertThat(page.headers().allValues("Cache-Control")).containsExactly("no-store");
      String link = page.body().replaceFirst("(?s).*?<a href=\"([^\"]*)\">Bugs.*", "$1");
      assertThat(page.uri().resolve(link)).hasToString(site + "/ops/inbox/");
    }
    String bug = client.json("/incidents/" + id).get("fingerprint").asText();
    assertThat(client.post("/api/bugs/" + bug + "/resolve", "{}").body()).contains("\"resolved\"");
    assertThat(client.post("/bugs/mute?sort=count", "bugs=" + bug).headers().firstValue("Location"))
        .get()
        .asString()
        .startsWith("../?sort=count&done=mute");
    assertThat(client.json("/bugs?state=muted").at("/bugs/0/fingerprint").asText()).isEqualTo(bug);
    assertThat(client.post("/api/bugs/mute", "{" + " ".repeat(66_000) + "}").statusCode())
        .isEqualTo(413);

    assertThat(stranger.get("/ops/inbox/api/bugs").statusCode()).isEqualTo(401);
    for (String spelling :
        List.of(
            "/ops/inbox;a=b",
            "//ops/inbox",
            "/ops//inbox",
            "/ops/./inbox",
            "/any/../ops/inbox",
            "/ops/%69nbox",
            "/ops%2Finbox",
            "/OPS/INBOX",
            "/ops/inbox/../inbox",
            "/ops/inbox.",
            "/ops/inbox/")) {
      for (String rest : List.of("", "/api/bugs", "/incidents/" + id)) {
        HttpResponse<String> answer = stranger.get(spelling + rest);
        assertThat(answer.statusCode()).as(spelling + rest).isBetween(400, 499);
        assertThat(answer.body()).doesNotContain(Shop.INTERNAL);
      }
    }
    assertThat(stranger.get("/ops/inboxes").statusCode()).isEqualTo(404);
    assertThat(stranger.get("/shop/fine").statusCode()).isEqualTo(200);
  }
}
