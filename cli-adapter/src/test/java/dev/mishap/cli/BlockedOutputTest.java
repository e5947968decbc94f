package dev.mishap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("ci")
class BlockedOutputTest {
  @Test
  void failureIsReportedThoughStandardOutputIsAFullPipe(@TempDir Path folder) throws Exception {
    Path err = folder.resolve("err");
    Process child = new ChildJvm(Blocked.class).command().redirectError(err.toFile()).start();
    try {
      assertThat(child.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(child.exitValue()).isEqualTo(74);
      assertThat(err).content().startsWith("error: No disk");
    } finally {
      child.destroyForcibly();
    }
  }

  static class Blocked {
    public static void main(String[] args) {
      Mishap mishap =
          Mishap.builder()
              .on(IOException.class, rule -> rule.exitCode(74).message("No disk"))
              .build();
      MishapCli.of(mishap)
          .run(
              () -> {
                Thread filler = new Thread(() -> System.out.println("x".repeat(4 << 20)));
                filler.start();
                while (Stream.of(filler.getStackTrace())
                    .noneMatch(frame -> frame.getClassName().equals("java.io.FileOutputStream"))) {
                  Thread.onSpinWait();
                }
                throw new IOException();
              });
    }
  }
}
