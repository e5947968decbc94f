package dev.mishap.spring.internal.listener;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LogCapture;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.amqp.AmqpRejectAndDontRequeueException;
import org.springframework.kafka.listener.ListenerExecutionFailedException;

class ListenerIncidentsTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private final List<Incident> seen = new ArrayList<>();
  private final ListenerIncidents incidents =
      new ListenerIncidents(
          Mishap.builder()
              .push(
                  Stage.REPORT,
                  incident -> {
                    seen.add(incident);
                    return Flow.CONTINUE;
                  })
              .build());

  private static final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    @Override
    public synchronized Throwable getCause() {
      throw new AssertionError("No cause to be had");
    }

    @Override
    public String getMessage() {
      throw new AssertionError("No message either");
    }
  }

  /** Reporters take the kind REPORT, and only that, to mean that the application handled it. */
  @Test
  void failureIsNotPassedOffAsHandled() {
    incidents.reportIfNew(new IllegalStateException("No stock"), "orders");

    assertThat(seen).extracting(Incident::kind).containsExactly(Channel.Kind.TASK);
    assertThat(log.only().getFormattedMessage())
        .contains(" in the listener on orders: java.lang.IllegalStateException: No stock");
  }

  @Test
  void exceptionThatCannotBeReadIsOneIncident() {
    Throwable own = new Unreadable();
    Throwable wrapped = new ListenerExecutionFailedException("Listener failed", own);

    incidents.reportIfNew(wrapped, "orders");
    incidents.reportIfNew(wrapped, "orders");
    incidents.reportIfNew(new AmqpRejectAndDontRequeueException("Rejected", own), "orders");

    assertThat(seen.stream().map(incident -> incident.exception().getClass().getSimpleName()))
        .containsExactly("Unreadable", "AmqpRejectAndDontRequeueException");
  }

  @Test
  void handlerThatQuitsEndsTheProcess() throws Exception {
    ChildJvm.Result result = new ChildJvm(Quitting.class).run();

    assertThat(result.exitCode()).as(result.err()).isEqualTo(70);
  }

  static final class Quitting {
    public static void main(String[] args) {
      Mishap mishap =
          Mishap.builder()
              .on(IllegalStateException.class, rule -> rule.exitCode(70))
              .push(Stage.REPORT, incident -> Flow.QUIT)
              .build();
      new ListenerIncidents(mishap)
          .report(new IllegalStateException(), "orders", Map.of(), Map.of());
      new Semaphore(0).acquireUninterruptibly();
    }
  }
}
