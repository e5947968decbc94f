package dev.mishap.jaxrs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.jaxrs.Site.Reply;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Another service's answer to this one is never this one's answer. */
class ClientCallsTest {
  @RegisterExtension final Logs log = new Logs();

  private static String call(String how, String downstream) {
    return "/call/"
        + how
        + "?url="
        + URLEncoder.encode(Server.STANDALONE.running(App.WITHOUT_FEATURE).url(downstream), UTF_8);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void clientsExceptionIsThisServicesFailure(Server server) throws IOException {
    for (String how : List.of("sync", "future", "rx", "resume")) {
      for (String downstream :
          List.of(
              "404",
              "401?body=theirs",
              "503",
              "503?body=theirs",
              "418?body=theirs",
              "304",
              "300?body=theirs")) {
        String path = call(how, "/status/" + downstream);
        Reply reply = log.of(server, App.PLAIN).get(path);
        log.assertAnswered(reply, 500);
        assertThat(reply.toString())
            .as(path)
            .doesNotContainIgnoringCase("theirs", "Downstream", "Retry-After");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void unreadableAnswerIsThisServicesFailure(Server server) throws IOException {
    String path = call("unreadable", "/status/200?body=theirs");
    log.assertAnswered(log.of(server, App.PLAIN).get(path), 500);
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void applicationMayTranslateItOnTheClientsThread(Server server) throws IOException {
    String path = call("translated", "/status/503");
    log.assertAnswered(log.of(server, App.PLAIN).get(path), 404);
  }
}
