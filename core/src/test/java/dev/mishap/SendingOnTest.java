package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.spi.IThrowableProxy;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the log, tracers and trackers get of a failure. */
class SendingOnTest {
  private static final String SECRET = "hunter" + "2x9";

  @RegisterExtension final LogCapture log = new LogCapture();

  @Test
  void wrapperThatAddsNothingIsLeftOutOfTheEntry() {
    Mishap.create().report(catchThrowable(() -> wrap(null)));
    IThrowableProxy logged = log.only().getThrowableProxy();
    assertThat(logged.getClassName()).isEqualTo("java.io.IOException");
    assertThat(logged.getSuppressed()).isEmpty();
  }

  @Test
  void wrapperWithAMessageOrFramesOfItsOwnIsShownAsSuppressed() {
    Mishap mishap = Mishap.create();
    mishap.report(catchThrowable(() -> wrap("While shipping")));
    mishap.report(
        catchThrowable(
            () ->
                CompletableFuture.supplyAsync(
                        () -> Integer.parseInt("x"), task -> new Thread(task).start())
                    .get()));
    assertThat(log.events())
        .map(event -> event.getThrowableProxy())
        .map(top -> top.getClassName() + " " + top.getSuppressed()[0].getClassName())
        .containsExactly(
            "java.io.IOException java.util.concurrent.ExecutionException",
            "java.lang.NumberFormatException java.util.concurrent.ExecutionException");
    assertThat(log.text()).contains("While shipping", "CompletableFuture.get");
  }

  private static void wrap(String message) throws ExecutionException {
    IOException cause = new IOException("down");
    throw message == null ? new ExecutionException(cause) : new ExecutionException(message, cause);
  }

  @Test
  void maskedCopyHasTheOriginalsClassNameAndMakesNoIncident() {
    Mishap mishap = Mishap.create();
    Throwable masked = mishap.mask(new IOException("password=" + SECRET));
    assertThat(masked).isInstanceOf(IOException.class).hasMessage("password=********");
    Throwable harmless = new IOException("down");
    assertThat(mishap.mask(harmless)).isSameAs(harmless);
    assertThat(log.events()).isEmpty();
  }

  @Test
  void firstTraceIdGoesToTheAnswerAndTheEntryAndDetailsOnlyToTheEntry() {
    Outcome outcome =
        Mishap.builder()
            .push(
                Stage.CLASSIFY,
                incident -> {
                  incident.setTraceId("4bf92f3577b34da6a3ce929d0e0e4736");
                  incident.setTraceId("later");
                  incident.addDetail("tenant", "north");
                  incident.addDetail("password", SECRET);
                  return Flow.CONTINUE;
                })
            .build()
            .handle(new IOException(), Http.JSON);
    String trace = outcome.headers().get("Trace-Id");
    assertThat(trace).startsWith("4bf9");
    assertThat(outcome.body()).contains("\"traceId\":\"" + trace).doesNotContain("north");
    assertThat(log.text()).contains("tenant=north", "traceId=" + trace).doesNotContain(SECRET);
  }
}
