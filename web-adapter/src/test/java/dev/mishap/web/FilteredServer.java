package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.Mishap;
import dev.mishap.testing.LogCapture;
import jakarta.servlet.ServletContext;
import java.time.Duration;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The base of tests that run on every container, with no error page unless they declare one. */
@ParameterizedClass
@EnumSource(Container.class)
abstract class FilteredServer {
  @RegisterExtension final LogCapture log = new LogCapture();
  final Routes routes = new Routes();
  final Mishap.Builder builder = Mishap.builder().set("mishap.storm.traces", "1000");
  @Parameter Container container;
  Container.Running server;

  void start() throws Exception {
    start(Container.Site.PLAIN, context -> {});
  }

  /** Starts the container, with the filter first and then what the set-up adds. */
  void start(Container.Site site, Consumer<ServletContext> setup) throws Exception {
    server =
        container.start(
            site,
            context -> {
              new MishapFilter(builder.build()).register(context);
              routes.addTo(context);
              setup.accept(context);
            });
  }

  /** Starts the same routes without the filter. */
  Container.Running startBare() throws Exception {
    return container.start(Container.Site.PLAIN, routes::addTo);
  }

  @AfterEach
  void stop() throws Exception {
    if (server != null) {
      server.close();
    }
  }

  /** Asserts Mishap's own whole answer, and its one log entry. */
  void assertAnswer(Wire wire, int status, String level) {
    assertThat(wire.status()).as("%s%n%s", wire, log.text()).isEqualTo(status);
    assertThat(wire.header("Content-Type")).as("%s", wire).isEqualTo("application/problem+json");
    assertThat(wire.body()).startsWith("{").endsWith("}").contains(wire.header("Incident-Id"));
    assertLoggedOnce(level);
  }

  void assertLoggedOnce(String level) {
    await().pollInterval(Duration.ofMillis(5)).until(() -> !log.events().isEmpty());
    assertThat(log.only().getLevel()).as(log.text()).hasToString(level);
    log.clear();
  }
}
