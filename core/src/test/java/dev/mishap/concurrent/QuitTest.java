package dev.mishap.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Flow;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.testing.ChildJvm;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class QuitTest {
  /** Its task fails, and its main method then tries to exit as if all were well. */
  public static class Quitting {
    public static void main(String[] args) throws InterruptedException {
      Mishap mishap =
          Mishap.builder()
              .on(IllegalStateException.class, rule -> rule.exitCode(66))
              .push(Stage.REPORT, incident -> Flow.QUIT)
              .build();
      ExecutorService pool = Tasks.of(mishap).executor(Executors.newSingleThreadExecutor());
      Runtime.getRuntime().addShutdownHook(new Thread(() -> drain(pool)));
      Future<?> task =
          pool.submit(
              () -> {
                throw new IllegalStateException("boom");
              });
      try {
        task.get();
      } catch (ExecutionException e) {
        System.exit(0);
      }
    }

    private static void drain(ExecutorService pool) {
      pool.shutdown();
      try {
        System.out.println("Drained: " + pool.awaitTermination(1, TimeUnit.MINUTES));
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  @Test
  void hookThatWaitsForTheTaskFinishesAndTheCodeHolds() throws Exception {
    ChildJvm.Result result = new ChildJvm(Quitting.class).run();
    assertThat(result.out() + result.err()).contains("Drained: true").doesNotContain("Halting");
    assertThat(result.exitCode()).isEqualTo(66);
  }
}
