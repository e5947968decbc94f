package dev.mishap.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import com.acme.Failures;
import com.acme.Shop;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.LoggerFactory;

/** Collects Mishap's log, and the warnings of the implementation and the server. */
final class Logs implements BeforeEachCallback, AfterEachCallback {
  private final LogCapture mishaps = new LogCapture();
  private final Queue<String> others = new ConcurrentLinkedQueue<>();
  private final ch.qos.logback.classic.Logger root =
      (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("ROOT");

  private final AppenderBase<ILoggingEvent> appender =
      new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
          others.add(
              event.getFormattedMessage() + ThrowableProxyUtil.asString(event.getThrowableProxy()));
        }
      };

  private final Handler handler =
      new Handler() {
        @Override
        public void publish(LogRecord entry) {
          if (entry.getLevel().intValue() >= java.util.logging.Level.WARNING.intValue()) {
            others.add(new SimpleFormatter().format(entry));
          }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  @Override
  public void beforeEach(ExtensionContext test) {
    mishaps.beforeEach(test);
    appender.start();
    root.addAppender(appender);
    Logger.getLogger("").addHandler(handler);
  }

  @Override
  public void afterEach(ExtensionContext test) {
    clear();
    mishaps.afterEach(test);
    root.detachAppender(appender);
    Logger.getLogger("").removeHandler(handler);
  }

  /** Returns a running site, and forgets what it logged as it started. */
  Site of(Server server, App app) {
    Site site = server.running(app);
    clear();
    return site;
  }

  void clear() {
    waitUntil(() -> Shop.BUSY.get() == 0);
    mishaps.clear();
    others.clear();
  }

  static void waitUntil(BooleanSupplier condition) {
    if (!condition.getAsBoolean()) {
      await()
          .pollInterval(Duration.ofMillis(1))
          .pollInSameThread()
          .atMost(Duration.ofMinutes(1))
          .until(condition::getAsBoolean);
    }
  }

  List<ILoggingEvent> entries() {
    return mishaps.events();
  }

  List<String> ofOthers() {
    return List.copyOf(others);
  }

  String text() {
    return mishaps.text();
  }

  /** Returns Mishap's one entry once it is there, and checks that nobody else has the failure. */
  ILoggingEvent only() {
    waitUntil(() -> Shop.BUSY.get() == 0 && !entries().isEmpty());
    // A server's complaint about a connection may come late, from an earlier test.
    assertThat(others)
        .noneMatch(
            entry ->
                entry.matches(
                    "(?s).*(com\\.acme|MessageBodyWriter|jakarta\\.ws\\.rs|already mapped|jackson).*"));
    return mishaps.only();
  }

  /** Checks that a reply is Mishap's, with this status, one entry and nothing internal. */
  void assertAnswered(Site.Reply reply, int status) throws IOException {
    assertThat(reply.status()).as("%s", reply).isEqualTo(status);
    assertThat(reply.values("Content-Type"))
        .as("%s", reply)
        .containsExactly("application/problem+json");
    assertThat(reply.json().get("instance").asText()).isEqualTo("urn:uuid:" + reply.incident());
    assertThat(reply.toString())
        .doesNotContain(Failures.INTERNAL, "Exception", "com.acme", "RESTEASY");
    assertThat(only().getFormattedMessage()).contains(reply.incident());
    clear();
  }
}
