package dev.mishap.port;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class DryRunTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @Test
  void questionOfAnyKindLeavesNoEntryAndNoCrashFile(@TempDir Path crashes) {
    Mishap mishap = Mishap.builder().set("mishap.crash.folder", crashes.toString()).build();
    for (Channel.Kind kind : Channel.Kind.values()) {
      Outcome outcome =
          DryRun.of(kind).suggest(rule -> rule.exitCode(9)).ask(mishap, new IOException());
      assertThat(outcome.exitCode()).isEqualTo(9);
    }
    assertThat(log.messages()).isEmpty();
    assertThat(crashes).isEmptyDirectory();
  }

  @Test
  void requestIsAnsweredInItsPathsFormatAndKeepsASettledStatus() {
    Mishap mishap =
        Mishap.builder()
            .set("mishap.http.formats", "/feed=text")
            .on(IOException.class, rule -> rule.status(502))
            .build();
    assertThat(DryRun.ofRequest("/feed").ask(mishap, new IOException()).body())
        .startsWith("502 Bad Gateway");
    assertThat(DryRun.ofRequest("/").status(403).ask(mishap, new IOException()).body())
        .contains("\"status\":403");
  }

  @Test
  void ruleThatThrowsIsLoggedOnlyForARealFailureAndDebugModeRemembersNoQuestion() {
    Mishap mishap =
        Mishap.builder()
            .debug(true)
            .on(
                IOException.class,
                rule -> rule.compute((e, more) -> more.code(e.getMessage().strip())))
            .build();
    log.clear();
    String id = DryRun.ofRequest("/").ask(mishap, new IOException()).id();
    assertThat(log.messages()).isEmpty();
    Channel history =
        new Channel() {
          @Override
          public Kind kind() {
            return Kind.HTTP;
          }

          @Override
          public String name() {
            return "GET /_mishap";
          }

          @Override
          public String path() {
            return "/_mishap";
          }
        };
    String real = mishap.report(new IOException());
    assertThat(log.text()).contains("NullPointerException");
    assertThat(mishap.debugPage(history).orElseThrow().body()).contains(real).doesNotContain(id);
  }

  static final class Touchy extends RuntimeException {
    Touchy() {
      throw new AssertionError("The constructor has run");
    }
  }

  @Test
  void sampleExceptionIsMadeWithoutItsOwnConstructor() throws Exception {
    assertThat((Throwable) Samples.of(Touchy.class, 0))
        .isInstanceOf(Touchy.class)
        .hasMessage("abc");
  }
}
