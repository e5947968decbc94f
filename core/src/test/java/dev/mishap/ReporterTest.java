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
  @ValueSource(strings = {"returns", "dies"})
  void reportersAreFlushedAtExit(String ending) throws Exception {
    assertThat(new ChildJvm(Slow.class).run(ending).out()).isEqualTo("sent");
  }

  @Test
  void whatAnExitCutsOffIsCounted() throws Exception {
    assertThat(new ChildJvm(Slow.class).env("MISHAP_EXIT_DEADLINE", "2ms").run("returns").err())
        .contains("had not sent 1 incident");
  }

  static class Slow {
    public static void main(String[] args) throws IOException {
      Mishap mishap =
          Mishap.builder()
              .reportTo(
                  incident -> {
                    Thread.sleep(700);
                    System.out.print("sent");
                  })
              .build();
      mishap.install();
      if (args[0].equals("dies")) {
        throw new IOException();
      }
      mishap.report(new IOException());
    }
  }
}
