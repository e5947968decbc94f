package dev.mishap.sentry;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.Mishap;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.Collector;
import dev.mishap.testing.LogCapture;
import io.sentry.Sentry;
import java.io.EOFException;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SentryReporterTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @AfterEach
  void close() {
    Sentry.close();
  }

  @Test
  void eventHasOurIdFingerprintAndContextAndNoSecret() throws Exception {
    try (Collector tracker = new Collector()) {
      Sentry.init(
          options -> {
            options.setDsn("http://key@127.0.0.1:" + tracker.port() + "/1");
            options.setEnableUncaughtExceptionHandler(false);
            options.setEnableShutdownHook(false);
            options.setAttachServerName(false);
          });
      Mishap mishap =
          Mishap.builder().reportTo(SentryReporter.create()).skip(EOFException.class).build();
      mishap.report(new EOFException());
      mishap.report(HttpException.notFound("expected"));
      log.clear();
      String id =
          mishap.report(
              new TechnicalException(
                      "DB.DOWN",
                      "No database",
                      new IOException("jdbc:mysql://shop:hunter2@db/shop"))
                  .withContext("order", 7)
                  .withContext("apiKey", "hunter2"));
      mishap.flush();
      assertThat(tracker.bodies()).singleElement().asString().doesNotContain("hunter2");
      JsonNode event = new ObjectMapper().readTree(tracker.bodies().get(0).lines().toList().get(2));
      assertThat(event.get("event_id").asText()).isEqualTo(id.replace("-", ""));
      assertThat(log.text()).contains("(fingerprint " + event.at("/fingerprint/0").asText() + ")");
      assertThat(event.at("/contexts/context/order").asInt()).isEqualTo(7);
      assertThat(event.at("/exception/values/0/value").asText())
          .isEqualTo("jdbc:mysql://shop:********@db/shop");
      assertThat(event.at("/exception/values/1/type").asText()).isEqualTo("TechnicalException");
    }
  }

  @Test
  void forgottenInitIsNamedInTheLog() {
    Mishap mishap = Mishap.builder().reportTo(SentryReporter.create()).build();
    mishap.report(new IOException());
    mishap.flush();
    assertThat(log.text()).contains("call Sentry.init");
  }
}
