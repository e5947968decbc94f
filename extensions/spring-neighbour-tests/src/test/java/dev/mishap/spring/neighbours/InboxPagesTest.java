package dev.mishap.spring.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import com.bank.Bank;
import dev.mishap.testing.InboxClient;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The inbox's pages under Spring Security, and under a context path. */
class InboxPagesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"servlet", "reactive"})
  void thePasswordGetsPastSecurityAndAUserNeedsTheRole(String stack) throws Exception {
    try (RunningBank bank =
        start(
            stack, "--mishap.inbox.role=OPS", "--mishap.inbox.password=" + InboxClient.PASSWORD)) {
      InboxClient site = site(bank);
      String id = fail(site);
      assertThat(site.get("/_inbox/incidents/" + id).statusCode()).isEqualTo(401);
      assertThat(site.as("ada", Bank.PASSWORD).get("/_inbox/incidents/" + id).statusCode())
          .isEqualTo(401);
      InboxClient pages = InboxClient.stranger(site.base() + "/_inbox").signedIn();
      String bug = pages.json("/incidents/" + id).get("fingerprint").asText();
      assertThat(pages.post("/bugs/mute", "bugs=" + bug).statusCode()).isEqualTo(303);
      assertThat(pages.json("/bugs/" + bug).at("/history/0/by").asText()).isEqualTo("mishap");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"servlet", "reactive"})
  void aUserWhoSignedInByFormSendsSecuritysOwnCsrfToken(String stack) throws Exception {
    try (RunningBank bank =
        start(
            stack,
            "--mishap.inbox.role=USER",
            "--mishap.inbox.path=/form/inbox",
            "--mishap.inbox.password=" + InboxClient.PASSWORD)) {
      InboxClient site = site(bank);
      String id = fail(site);
      assertThat(site.get("/form/inbox/").statusCode()).isEqualTo(302);
      assertThat(site.get("/form/inbox/password").headers().firstValue("WWW-Authenticate"))
          .isPresent();
      assertThat(site.signedIn().get("/form/inbox/password").headers().firstValue("Location"))
          .contains("./");
      HttpResponse<String> login = site.post("/login", "username=ada&password=" + Bank.PASSWORD);
      String session = login.headers().firstValue("Set-Cookie").orElseThrow().split(";", -1)[0];
      InboxClient pages = InboxClient.stranger(site.base() + "/form/inbox").with("Cookie", session);

      String bug = pages.json("/incidents/" + id).get("fingerprint").asText();
      HttpResponse<String> list = pages.get("/");
      // WebFlux gives the session a new id when it stores the token.
      pages =
          pages.with(
              "Cookie", list.headers().firstValue("Set-Cookie").orElse(session).split(";", -1)[0]);
      String token = list.body().replaceFirst("(?s).*name=\"_csrf\" value=\"([^\"]*).*", "$1");
      assertThat(pages.post("/bugs/resolve", "bugs=" + bug).statusCode()).isEqualTo(403);
      assertThat(pages.post("/bugs/resolve", "bugs=" + bug + "&_csrf=" + token).statusCode())
          .isEqualTo(303);
      assertThat(pages.json("/bugs/" + bug).at("/history/0").toString())
          .contains("resolved", "\"by\":\"ada\"");
    }
  }

  private RunningBank start(String stack, String... more) {
    List<String> settings = new ArrayList<>(List.of(more));
    settings.add("--mishap.inbox.enabled=true");
    settings.add("--mishap.inbox.database.url=jdbc:sqlite:" + folder.resolve("inbox.db"));
    settings.add("--server.servlet.context-path=/bank");
    settings.add("--spring.webflux.base-path=/bank");
    return RunningBank.start(stack, beans -> {}, settings.toArray(String[]::new));
  }

  private static InboxClient site(RunningBank bank) {
    String port = bank.context().getEnvironment().getProperty("local.server.port");
    return InboxClient.stranger("http://127.0.0.1:" + port + "/bank");
  }

  private static String fail(InboxClient site) throws Exception {
    return site.as("ada", Bank.PASSWORD)
        .post("/transfers/7", "{}")
        .headers()
        .firstValue("Incident-Id")
        .orElseThrow();
  }
}
