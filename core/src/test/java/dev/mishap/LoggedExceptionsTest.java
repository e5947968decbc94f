package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.LoggerFactory;

class LoggedExceptionsTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  /** Below Mishap's own logger, so that one capture has both kinds of entry, in order. */
  private final Logger shop = (Logger) LoggerFactory.getLogger("dev.mishap.shop");

  private final List<Mishap> built = new ArrayList<>();
  private final List<Incident> reported = new CopyOnWriteArrayList<>();

  private Mishap capturing(Mishap.Builder builder) {
    built.add(builder.set("mishap.capture.logged", "true").build());
    return built.get(built.size() - 1);
  }

  private Mishap reporting() {
    return capturing(Mishap.builder().reportTo(reported::add));
  }

  private List<String> reportedIds() {
    built.forEach(Mishap::flush);
    return reported.stream().map(Incident::id).toList();
  }

  @AfterEach
  void stop() {
    built.forEach(Mishap::close);
    assertThat(shop.getLoggerContext().getTurboFilterList()).isEmpty();
  }

  @Test
  void entryStaysAsItIsAndTheLineBeforeItHasTheId() {
    reporting();
    Exception thrown = new IOException("down");
    String secret = "zq9" + "Plant";
    shop.error("Cannot ship {} with password={}", 7, secret, thrown);
    String id = reportedIds().get(0);
    assertThat(log.messages())
        .containsExactly(
            "Incident %s is the IOException that dev.mishap.shop logged (fingerprint %s)"
                .formatted(id, reported.get(0).fingerprint()),
            "Cannot ship 7 with password=" + secret);
    assertThat(log.events()).map(ILoggingEvent::getLevel).containsExactly(Level.INFO, Level.ERROR);
    assertThat(log.events().get(0).getThrowableProxy()).isNull();
    assertThat(((ThrowableProxy) log.events().get(1).getThrowableProxy()).getThrowable())
        .isSameAs(thrown);
    assertThat(reported.get(0).details())
        .containsEntry("logMessage", "Cannot ship 7 with password=********");
  }

  @Test
  void onlyErrorsWithAnExceptionCountAndTheRulesApply() {
    capturing(
        Mishap.builder()
            .skip(ArithmeticException.class)
            .on(IllegalArgumentException.class, rule -> rule.status(400))
            .reportTo(reported::add));
    shop.warn("warned", new IOException());
    shop.error("no exception {}", 7);
    shop.error("skipped", new ArithmeticException());
    shop.error("expected", new IllegalArgumentException());
    Logger silent = (Logger) LoggerFactory.getLogger("silent");
    silent.setLevel(Level.OFF);
    silent.error("switched off", new IOException());
    assertThat(reportedIds()).isEmpty();
  }

  @Test
  void loggedAndRethrownIsOneIncidentWhoseStatusIsInTheLog() {
    Mishap mishap = reporting();
    for (boolean wrapped : new boolean[] {false, true}) {
      reported.clear();
      log.clear();
      try (Registration request = mishap.begin()) {
        Exception thrown = new IOException("down");
        shop.error("Cannot ship", thrown);
        String id =
            mishap.handle(wrapped ? new IllegalStateException(thrown) : thrown, Http.JSON).id();
        assertThat(reportedIds()).containsExactly(id);
        assertThat(log.events()).hasSize(3);
        assertThat(log.messages().get(2)).startsWith("Incident " + id + " on GET /orders/7 -> 500");
        assertThat(log.events().get(2).getThrowableProxy() != null).isEqualTo(wrapped);
      }
    }
  }

  @Test
  void errorAroundAnExpectedLoggedExceptionIsStillReported() {
    Mishap mishap =
        capturing(
            Mishap.builder()
                .on(IOException.class, rule -> rule.status(404))
                .reportTo(reported::add));
    Exception expected = new IOException();
    shop.error("Not there", expected);
    String id = mishap.handle(new IllegalStateException(expected), Http.JSON).id();
    assertThat(reportedIds()).containsExactly(id);
  }

  @Test
  void containerThatLogsAHandledExceptionMakesNoSecondIncident() {
    Mishap mishap = reporting();
    reporting();
    Exception thrown = new IOException();
    String id;
    try (Registration request = mishap.begin()) {
      id = mishap.handle(thrown, Http.JSON).id();
    }
    shop.error("Servlet threw", thrown);
    shop.error("Servlet threw", new IOException("Transfer aborted; see incident " + id));
    CompletableFuture.runAsync(() -> shop.error("Again", new IllegalStateException(thrown))).join();
    assertThat(reportedIds()).containsExactly(id);
  }

  @Test
  void errorsThatHandlersAndReportersLogAreNoIncidents() {
    capturing(
        Mishap.builder()
            .push(
                Stage.CLASSIFY,
                incident -> {
                  shop.error("from a handler", new IOException());
                  return Flow.CONTINUE;
                })
            .reportTo(
                incident -> {
                  reported.add(incident);
                  shop.error("from a reporter", new IOException());
                }));
    shop.error("first", new IOException());
    assertThat(reportedIds()).hasSize(1);
    assertThat(log.messages()).containsOnlyOnce("from a handler", "from a reporter");
  }

  @Test
  void loopThroughAReportersOwnThreadEnds() {
    ExecutorService client = Executors.newSingleThreadExecutor();
    capturing(
        Mishap.builder()
            .set("mishap.exit.deadline", "20s")
            .reportTo(
                incident -> {
                  reported.add(incident);
                  client.submit(() -> shop.error("Cannot send", new IOException())).get();
                }));
    shop.error("first", new IllegalStateException());
    assertThat(reportedIds()).hasSize(11);
    client.shutdown();
    assertThat(log.text()).containsOnlyOnce("dev.mishap.shop with a java.io.IOException do not");
  }

  @Test
  void jobThatLogsManyErrorsHasThemAllReported() {
    reporting();
    for (int i = 0; i < 100; i++) {
      shop.error("Row {}", i, i % 2 == 0 ? new IOException() : new IllegalStateException());
    }
    assertThat(reportedIds()).hasSize(100);
  }

  @Test
  void exceptionGoesToTheMishapWhoseWorkItIsOrElseToTheLatest() {
    List<String> takers = new ArrayList<>();
    for (String name : List.of("older", "newer")) {
      capturing(
          Mishap.builder()
              .push(
                  Stage.REPORT,
                  incident -> {
                    takers.add(name);
                    return Flow.CONTINUE;
                  }));
    }
    shop.error("outside", new IOException());
    try (Registration request = built.get(0).begin()) {
      shop.error("inside", new IOException());
    }
    built.get(1).install().close();
    shop.error("after the newer", new IOException());
    built.get(0).close();
    shop.error("after both", new IOException());
    assertThat(takers).containsExactly("newer", "older", "older");
  }

  @Test
  void anotherApplicationsThreadIsLeftAlone() {
    ClassLoader shared = getClass().getClassLoader();
    ClassLoader ours = new URLClassLoader(new URL[0], shared);
    within(ours, this::reporting);
    for (ClassLoader loader : List.of(new URLClassLoader(new URL[0], shared), ours, shared)) {
      within(
          loader,
          () -> {
            shop.error("failed", new IOException());
            return loader;
          });
    }
    assertThat(reportedIds()).hasSize(2);
  }

  private static void within(ClassLoader loader, Supplier<?> action) {
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(loader);
    try {
      assertThat(action.get()).isNotNull();
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }
}
