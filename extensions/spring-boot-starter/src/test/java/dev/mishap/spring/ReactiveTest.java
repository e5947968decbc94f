package dev.mishap.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.depot.Depot;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReactiveTest {
  private static Running app;

  @RegisterExtension final LogCapture log = new LogCapture();
  private final ListAppender<ILoggingEvent> others = new ListAppender<>();

  @BeforeAll
  static void start() {
    app = Running.start("reactive", true, "--mishap.debug=true");
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @BeforeEach
  void listen() {
    others.start();
    LogCapture.logger().getLoggerContext().getLogger("ROOT").addAppender(others);
  }

  @AfterEach
  void nobodyElseHasLoggedTheFailure() {
    LogCapture.logger().getLoggerContext().getLogger("ROOT").detachAppender(others);
    assertThat(List.copyOf(others.list))
        .noneMatch(event -> event.getLevel().toString().matches("ERROR|WARN"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/throw/unknown", "/route", "/filter"})
  void controllersRoutesAndFiltersGetTheDebugPageOffTheEventLoop(String path) throws Exception {
    HttpResponse<String> answer = app.call("GET " + path, "Accept", "text/html");
    String id = answer.headers().firstValue("Incident-Id").orElseThrow();
    assertThat(answer.statusCode()).isEqualTo(500);
    assertThat(answer.body()).contains("IllegalStateException", "private");
    assertThat(log.only().getFormattedMessage()).contains(id, "GET " + path);
    assertThat(app.call("GET /_mishap/" + id).body()).contains("IllegalStateException");
    assertThat(app.context().getBean(Depot.Warehouse.class).threads)
        .isNotEmpty()
        .allMatch(name -> name.startsWith("boundedElastic"));
  }

  @Test
  void failureAfterCommitAbortsTheTransfer() {
    assertThatThrownBy(() -> app.call("GET /cut")).isInstanceOf(IOException.class);
    assertThat(log.only().getFormattedMessage()).contains("already committed");
  }

  @Test
  void clientThatLeavesIsQuiet() throws Exception {
    for (int i = 0; i < 10; i++) {
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), app.port("server"))) {
        socket.getOutputStream().write("GET /endless HTTP/1.1\r\nHost: a\r\n\r\n".getBytes(UTF_8));
        assertThat(socket.getInputStream().read()).isEqualTo('H');
        socket.setSoLinger(true, 0);
      }
    }
    assertThat(app.call("GET /fine").statusCode()).isEqualTo(200);
    assertThat(log.events()).allMatch(event -> event.getLevel().toString().equals("DEBUG"));
  }
}
