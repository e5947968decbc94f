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
