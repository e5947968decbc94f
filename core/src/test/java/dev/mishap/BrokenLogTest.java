package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class BrokenLogTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  static Stream<Appender<ILoggingEvent>> throwing() {
    return Stream.of(
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            throw new IllegalStateException();
          }
        },
        new UnsynchronizedAppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            throw new IllegalStateException();
          }
        });
  }

  @ParameterizedTest
  @MethodSource("throwing")
  void everyEntryThatAnAppenderLosesIsOnStandardError(Appender<ILoggingEvent> broken) {
    broken.setContext(LogCapture.logger().getLoggerContext());
    broken.start();
    LogCapture.logger().addAppender(broken);
    Mishap mishap = Mishap.create();
    List<String> ids = new ArrayList<>();
    String err =
        Fixtures.standardErrorOf(
            () -> {
              while (ids.size() < 100) {
                ids.add(mishap.handle(new IOException("down"), Http.JSON).id());
              }
            });
    assertThat(err.lines().map(Fixtures::idIn)).isEqualTo(ids);
    LogCapture.logger().detachAppender(broken);
    assertThat(Fixtures.standardErrorOf(() -> mishap.report(new IOException()))).isEmpty();
  }

  @Tag("ci")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void dyingProcessEndsThoughItsConsoleIsAFullPipe(boolean errorToo, @TempDir Path folder)
      throws Exception {
    Path xml =
        Fixtures.write(
            folder.resolve("logback.xml"),
            "<configuration><appender name='out' class='ch.qos.logback.core.ConsoleAppender'>"
                + "<encoder><pattern>%msg%n</pattern></encoder></appender>"
                + "<root><appender-ref ref='out'/></root></configuration>");
    Path err = folder.resolve("err");
    Process child =
        new ChildJvm(Blocked.class)
            .option("-Dlogback.configurationFile=" + xml)
            .env("MISHAP_EXIT_DEADLINE", "2s")
            .command()
            .redirectError(err.toFile())
            .redirectErrorStream(errorToo)
            .start();
    try {
      assertThat(child.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(child.exitValue()).isEqualTo(74);
      if (!errorToo) {
        assertThat(Files.readString(err))
            .contains("IOException: boom", "at dev.mishap.BrokenLogTest$Blocked.main");
      }
    } finally {
      child.destroyForcibly();
    }
  }

  static class Blocked {
    public static void main(String[] args) throws IOException {
      Mishap.builder().on(IOException.class, rule -> rule.exitCode(74)).build().install();
      Thread filler = new Thread(() -> LoggerFactory.getLogger("shop").info("x".repeat(4 << 20)));
      filler.start();
      while (Stream.of(filler.getStackTrace())
          .noneMatch(frame -> frame.getClassName().equals("java.io.FileOutputStream"))) {
        Thread.onSpinWait();
      }
      throw new IOException("boom");
    }
  }
}
