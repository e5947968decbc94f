package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Failures that are larger than the heap or the disk has room for. */
class LimitsTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @ParameterizedTest
  @ValueSource(strings = {"ACME-7 and more ", "x", "password=zq9xxx"})
  void hugeMessageIsCutBeforeItIsSearched(String piece) {
    Mishap mishap = Mishap.builder().set("mishap.mask.pattern", "ACME-\\w+").build();
    mishap.report(new IOException("first"));
    log.clear();
    Exception huge = new IOException("Refused " + piece.repeat(10_000_000 / piece.length()));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    mishap.report(huge);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20_000_000);
    assertThat(log.text()).contains("Refused ", "...").doesNotContain("ACME-7", "zq9");
  }

  @Test
  void matchThatEndsBeyondTheCutIsMaskedToo() {
    Mishap.builder()
        .set("mishap.mask.pattern", "<vault>.*?</vault>")
        .build()
        .report(new IOException("Refused <vault>" + "plum ".repeat(200_000) + "</vault>"));
    assertThat(log.text()).contains("Refused ********").doesNotContain("plum");
  }

  @ParameterizedTest
  @ValueSource(strings = {"message", "field"})
  void stalledReporterDoesNotFillTheHeapAndEachIncidentIsSentOrCounted(String where)
      throws Exception {
    ChildJvm.Result result =
        new ChildJvm(Stalled.class)
            .option("-Xmx64m", "-XX:+ExitOnOutOfMemoryError")
            .env("MISHAP_EXIT_DEADLINE", "1m")
            .without("logback")
            .run(where);
    assertThat(result.exitCode()).as(result.out()).isZero();
    int sent = Integer.parseInt(result.out());
    assertThat(sent).isBetween(1, where.equals("message") ? 20 : 257);
    assertThat(result.err()).contains("has dropped " + (400 - sent) + " incidents in all");
  }

  static class Stalled {
    static final class Refused extends RuntimeException {
      private static final long serialVersionUID = 1L;
      final byte[] body = new byte[300_000];
    }

    public static void main(String[] args) {
      CountDownLatch alive = new CountDownLatch(1);
      AtomicInteger sent = new AtomicInteger();
      Mishap mishap =
          Mishap.builder()
              .reportTo(
                  incident -> {
                    alive.await();
                    sent.incrementAndGet();
                  })
              .build();
      for (int i = 0; i < 400; i++) {
        mishap.report(
            args[0].equals("field") ? new Refused() : new IOException("x".repeat(300_000)));
      }
      alive.countDown();
      mishap.flush();
      System.out.print(sent);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void crashFileThatFailsHalfwayIsNotLeftBehind(@TempDir Path folder) throws Exception {
    ProcessBuilder child =
        new ChildJvm(Crashing.class)
            .option("-XX:-UsePerfData")
            .env("MISHAP_CRASH_FOLDER", folder.toString())
            .command();
    // The pipe to cat keeps the child's own output clear of the limit on the size of files.
    child.command().addAll(0, List.of("sh", "-c", "(ulimit -f 2; exec \"$@\") | cat", "sh"));
    assertThat(ChildJvm.run(child).out()).contains("could not be written", "Crashing.main");
    assertThat(folder).isEmptyDirectory();
  }

  static class Crashing {
    public static void main(String[] args) {
      Exception thrown = new IOException("long ".repeat(1000));
      System.out.print(Mishap.create().handle(thrown, Channel.of(Channel.Kind.CLI, "sync")).body());
    }
  }
}
