package dev.mishap.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.Failures;
import dev.mishap.jaxrs.Site.Reply;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Failures once the response is under way, and clients that leave. */
class TransferTest {
  @RegisterExtension final Logs log = new Logs();

  static Stream<Server> serversThatFailAWrite() {
    return Stream.of(Server.values()).filter(server -> !server.isNetty());
  }

  @ParameterizedTest
  @EnumSource
  void failureBeforeTheCommitReplacesTheBody(Server server) throws IOException {
    log.assertAnswered(
        log.of(server, App.PLAIN)
            .call("POST", "/stream?bytes=" + (server.isNetty() ? 0 : 10), null, "Fail-With", "bug"),
        500);
  }

  @ParameterizedTest
  @EnumSource
  void failureAfterTheCommitAbortsTheTransfer(Server server) {
    for (String path : List.of("/stream?bytes=100000", "/late-stream")) {
      for (String failure : List.of("checked", "error", "418")) {
        Site site = log.of(server, App.PLAIN);
        assertThatThrownBy(
                () -> site.call("POST", path, null, "Fail-With", failure), path + " " + failure)
            .isInstanceOf(IOException.class);
        assertThat(log.only().getLevel()).isEqualTo(ch.qos.logback.classic.Level.ERROR);
        assertThat(log.text()).contains(Failures.INTERNAL, "already committed");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.mishap.jaxrs.Server#both")
  void eventStreamThatFailsIsAborted(Server server) {
    Site site = log.of(server, App.PLAIN);
    assertThatThrownBy(() -> site.call("POST", "/broken-events", null))
        .isInstanceOf(IOException.class);
    assertThat(log.only().getFormattedMessage()).contains(Failures.INTERNAL);
  }

  @ParameterizedTest
  @EnumSource(names = {"JETTY", "TOMCAT", "UNDERTOW"})
  void whatWentToTheServletResponseIsReplacedOrAborted(Server server) throws IOException {
    Site site = log.of(server, App.PLAIN);
    Reply reply = site.call("POST", "/direct", null);
    log.assertAnswered(reply, 500);
    assertThat(reply.values("Set-Cookie")).containsExactly("kept=1");
    assertThat(reply.values("Content-Disposition")).isEmpty();
    assertThatThrownBy(() -> site.call("POST", "/direct?commit=true", null))
        .isInstanceOf(IOException.class);
    assertThat(log.only().getFormattedMessage()).contains(Failures.INTERNAL);
  }

  @ParameterizedTest
  @MethodSource("serversThatFailAWrite")
  void clientThatLeavesIsQuiet(Server server) throws IOException {
    try (Socket socket =
        log.of(server, App.PLAIN).send("GET /endless HTTP/1.1\r\nHost: shop\r\n\r\n")) {
      assertThat(socket.getInputStream().readNBytes(1000)).hasSize(1000);
    }
    assertThat(log.only().getLevel()).isEqualTo(ch.qos.logback.classic.Level.DEBUG);
  }

  @ParameterizedTest
  @EnumSource(names = {"JETTY", "TOMCAT", "UNDERTOW"})
  void uploadThatIsCutShortIsQuiet(Server server) throws IOException {
    try (Socket socket =
        log.of(server, App.PLAIN)
            .send(
                "POST /orders HTTP/1.1\r\nHost: shop\r\nContent-Type: application/json\r\nContent-Length: 99\r\n\r\n{\"pin\":")) {
      socket.shutdownOutput();
      assertThat(log.only().getLevel()).isEqualTo(ch.qos.logback.classic.Level.DEBUG);
    }
  }
}
