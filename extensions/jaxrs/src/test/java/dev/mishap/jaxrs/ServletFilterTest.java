package dev.mishap.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.Failures;
import dev.mishap.jaxrs.Site.Reply;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The feature beside the servlet filter. */
class ServletFilterTest {
  @RegisterExtension final Logs log = new Logs();

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void answersAreTheFilters(Server server) throws IOException {
    String[] ofServer = {
      "Server", "Access-Control-Allow-Origin", "Content-Length", "Transfer-Encoding", "Connection"
    };
    for (String failure :
        List.of("bug", "checked", "error", "ruled", "wrapped", "busy", "redirected")) {
      for (String type :
          List.of("*/*", "application/json", "application/xml", "text/plain", "text/html")) {
        String[] accept = {"Accept", type + ", */*;q=0.1"};
        assertThat(server.running(App.PLAIN).get("/throw/" + failure, accept).steady(ofServer))
            .isEqualTo(
                Server.JETTY
                    .running(App.FILTERED)
                    .get("/servlet/" + failure, accept)
                    .steady(ofServer));
      }
    }
  }

  @Test
  void failureIsLoggedOnce() throws IOException {
    Site site = log.of(Server.JETTY, App.FILTERED);
    for (String stage :
        List.of("pre-matching", "resource", "response-filter", "stream", "resume", "stage")) {
      log.assertAnswered(site.failIn(stage, "bug"), 500);
      log.assertAnswered(site.failIn(stage, "error"), 500);
    }
    log.assertAnswered(site.get("/no/such"), 404);
    for (String failure : List.of("503", "504")) {
      Reply reply = site.get("/throw/" + failure);
      assertThat(reply.status()).isEqualTo(Integer.parseInt(failure));
      assertThat(log.only().getFormattedMessage()).contains(reply.incident(), Failures.INTERNAL);
      log.clear();
    }
    assertThatThrownBy(() -> site.call("POST", "/stream?bytes=100000", null, "Fail-With", "bug"))
        .isInstanceOf(IOException.class);
    assertThat(log.only().getFormattedMessage()).contains(Failures.INTERNAL);
  }

  @ParameterizedTest
  @CsvSource({
    "JETTY, PLAIN, /throw/forwarded, 503",
    "TOMCAT, PLAIN, /throw/forwarded, 503",
    "UNDERTOW, PLAIN, /throw/forwarded, 503",
    "JETTY, FILTERED, /throw/forwarded, 503",
    "JETTY, PLAIN, /direct, 451",
    "JETTY, FILTERED, /direct, 451"
  })
  void applicationsPageIsShown(Server server, App app, String path, int status) throws IOException {
    Reply reply = log.of(server, app).get(path, "Accept", "text/html, */*;q=0.1");
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.body()).isEqualTo("page of " + reply.incident());
    assertThat(reply.values("Access-Control-Allow-Origin")).containsExactly("*");
    assertThat(log.only().getFormattedMessage()).contains(reply.incident());
  }
}
