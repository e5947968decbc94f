package dev.mishap.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

@DisabledOnOs(OS.WINDOWS)
class SignalTest {
  @TempDir Path folder;

  /** The hook makes the main thread fail, waits for it to end, and then outlasts the deadline. */
  @ParameterizedTest
  @ValueSource(
      strings = {"installed", "plain", "picocli", "picocli that ends well", "failing hook"})
  void hooksTakeTheirTimeAndTheExitCodeIsTheSignals(String way) throws Exception {
    Path err = folder.resolve("err");
    Process process =
        new ChildJvm(App.class)
            .env("MISHAP_EXIT_DEADLINE", "200ms")
            .env("MISHAP_EXIT_ON", "any")
            .env("MISHAP_CRASH_FOLDER", folder.toString())
            .command(way)
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.getInputStream().read()).isEqualTo('>');
      process.toHandle().destroy();
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).isEqualTo(143);
      assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).isEqualTo("saved");
      String said = Files.readString(err);
      assertThat(said).doesNotContain("Halting");
      if (way.endsWith("well")) {
        assertThat(said).isEmpty();
      } else {
        assertThat(said).containsOnlyOnce("The pool is closed");
      }
    } finally {
      process.destroyForcibly();
    }
  }

  @CommandLine.Command
  static final class App implements Callable<Integer> {
    private static final Semaphore CLOSED = new Semaphore(0);
    private static String way;

    public static void main(String[] args) {
      way = args[0];
      Thread main = Thread.currentThread();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> save(main)));
      Mishap mishap = Mishap.create();
      if (way.startsWith("picocli")) {
        MishapCli.of(mishap).run(new CommandLine(new App()));
      } else if (way.equals("plain")) {
        MishapCli.of(mishap).run(() -> new App().call());
        System.out.print("went on");
      } else {
        mishap.install();
        if (way.equals("failing hook")) {
          Runtime.getRuntime().addShutdownHook(new Thread(() -> Integer.parseInt("x")));
        }
        new App().call();
      }
    }

    @Override
    public Integer call() {
      System.out.print('>');
      System.out.flush();
      CLOSED.acquireUninterruptibly();
      if (way.endsWith("well")) {
        return 0;
      }
      throw new IllegalStateException("The pool is closed");
    }

    private static void save(Thread main) {
      try {
        CLOSED.release();
        main.join();
        Thread.sleep(1500);
        System.out.print("saved");
        System.out.flush();
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
