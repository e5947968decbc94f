package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

class ReporterTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @Test
  void deadTrackerHoldsUpNeitherAnswersNorOtherReportersAndItsDropsAreCounted() throws Exception {
    CountDownLatch entered = new CountDownLatch(1);
    CountDownLatch alive = new CountDownLatch(1);
    BlockingQueue<String> healthy = new LinkedBlockingQueue<>();
    Mishap mishap =
        Mishap.builder()
            .set("mishap.reporter.queue", "2")
            .set("mishap.exit.deadline", "200ms")
            .reportTo(
                incident -> {
                  entered.countDown();
                  alive.await();
                })
            .reportTo(incident -> healthy.add(incident.id()))
            .build();
    for (int i = 0; i < 20; i++) {
      assertThat(mishap.handle(new IOException(), Http.JSON).id()).isEqualTo(healthy.take());
      entered.await();
    }
    mishap.flush();
    alive.countDown();
    assertThat(log.text()).contains("has dropped 17 incidents in all", "had not sent 3 incidents");
  }

  @Test
  void reporterSeesTheFailingThreadsFactsAndCannotStartALoop() {
    List<String> seen = new CopyOnWriteArrayList<>();
    AtomicReference<Mishap> self = new AtomicReference<>();
    self.set(
        Mishap.builder()
            .reportTo(
                incident -> {
                  seen.add(incident.mdc() + " " + incident.origin());
                  self.get().report(new IOException("from the reporter"));
                  incident.addHeader("Too", "late");
                })
            .build());
    try (MDC.MDCCloseable trace = MDC.putCloseable("trace", "t-1")) {
      self.get().handle(new IOException(), Http.JSON);
    }
    self.get().flush();
    assertThat(seen).containsExactly("{trace=t-1} GET /orders/7");
    assertThat(log.text()).contains("from the reporter", "only until the stages have ended");
  }

  @ParameterizedTest
  @ValueSource(strings = {"returns", "dies", "hook"})
  void reportersAreFlushedAtExit(String ending) throws Exception {
    ChildJvm.Result result =
        new ChildJvm(Slow.class).env("MISHAP_EXIT_DEADLINE", "1m").run(ending, "slow");
    assertThat(result.out()).isEqualTo("sent");
    assertThat(result.err()).doesNotContain("had not");
  }

  @ParameterizedTest
  @ValueSource(strings = {"returns", "dies", "hook"})
  void whatAnExitCutsOffIsCounted(String ending) throws Exception {
    assertThat(
            new ChildJvm(Slow.class).env("MISHAP_EXIT_DEADLINE", "2ms").run(ending, "stuck").err())
        .contains("had not sent 1 incident");
  }

  @Test
  void batchThatIsCutOffIsCounted() throws Exception {
    CountDownLatch flushing = new CountDownLatch(1);
    CountDownLatch alive = new CountDownLatch(1);
    Mishap mishap =
        Mishap.builder()
            .set("mishap.exit.deadline", "20ms")
            .reportTo(
                new Reporter() {
                  @Override
                  public void report(Incident incident) {}

                  @Override
                  public void flush() throws InterruptedException {
                    flushing.countDown();
                    alive.await();
                  }
                })
            .build();
    mishap.report(new IOException());
    mishap.flush();
    flushing.await();
    mishap.flush();
    alive.countDown();
    assertThat(log.text()).contains("had not flushed 1 incident when");
  }

  @Test
  void incidentIsOwedFromTheMomentThatItIsQueued() {
    CountDownLatch alive = new CountDownLatch(1);
    Mishap.Builder builder =
        Mishap.builder().set("mishap.exit.deadline", "1ms").reportTo(incident -> alive.await());
    for (int i = 0; i < 200; i++) {
      Mishap mishap = builder.build();
      mishap.report(new IOException());
      mishap.flush();
    }
    alive.countDown();
    assertThat(log.text().split("had not sent 1 incident", -1)).hasSize(201);
  }

  @Test
  void deadReporterLeavesTheShutdownHooksTheirTime() throws Exception {
    ChildJvm.Result result =
        new ChildJvm(Slow.class).env("MISHAP_EXIT_DEADLINE", "6s").run("dies, then hook", "stuck");
    assertThat(result.out()).isEqualTo("cleaned up");
    assertThat(result.err()).contains("had not sent 2 incidents").doesNotContain("Halting");
  }

  @Test
  void haltSaysThatItCutTheHooksOff() throws Exception {
    ChildJvm.Result result =
        new ChildJvm(Slow.class)
            .env("MISHAP_EXIT_DEADLINE", "20ms")
            .run("dies, then hook", "stuck");
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("Halting", "mishap.exit.deadline");
  }

  static class Slow {
    public static void main(String[] args) throws IOException {
      Mishap mishap =
          Mishap.builder()
              .reportTo(
                  incident -> {
                    Thread.sleep(args[1].equals("slow") ? 700 : Long.MAX_VALUE);
                    System.out.print("sent");
                  })
              .build();
      mishap.install();
      Runnable report = () -> mishap.report(new IOException());
      switch (args[0]) {
        case "dies" -> throw new IOException();
        case "hook" -> Runtime.getRuntime().addShutdownHook(new Thread(report));
        case "dies, then hook" -> {
          Runtime.getRuntime().addShutdownHook(new Thread(() -> cleanUpAfter(report)));
          throw new IOException();
        }
        default -> report.run();
      }
    }

    private static void cleanUpAfter(Runnable report) {
      report.run();
      try {
        Thread.sleep(1200);
        System.out.print("cleaned up");
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
