package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.mishap.Action;
import dev.mishap.Mishap;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MessageGuardTest {
  @Property(seed = "6", tries = 200)
  void delayDoublesWithJitterUpToItsCapAndTheLastAttemptEnds(
      @ForAll @IntRange(min = 1, max = 80) int attempt,
      @ForAll @IntRange(min = 1, max = 80) int attempts) {
    Mishap mishap =
        Mishap.builder()
            .on(
                IOException.class,
                rule ->
                    rule.attempts(attempts)
                        .backoff(Duration.ofMillis(100), Duration.ofSeconds(9))
                        .log(false))
            .build();
    Verdict verdict =
        MessageGuard.of(
                mishap,
                message -> {
                  throw new IOException();
                })
            .attempt("order", "orders", attempt);
    long full = attempt >= attempts ? 0 : Math.min(9000, 100L << Math.min(attempt - 1, 20));
    assertThat(verdict.action()).isEqualTo(attempt >= attempts ? Action.DEAD_LETTER : Action.RETRY);
    assertThat(verdict.delay().toMillis()).isBetween(full / 2, full);
  }

  private static Action actionOf(MessageHandler<String> handler) {
    return MessageGuard.of(Mishap.builder().skip(Throwable.class).build(), handler)
        .attempt("order", "orders", 1)
        .action();
  }

  private static InterruptedException interruptedSleep() {
    Thread.currentThread().interrupt();
    return catchThrowableOfType(InterruptedException.class, () -> Thread.sleep(1));
  }

  @Test
  void interruptionOfAnotherThreadIsAnOrdinaryFailure() throws Exception {
    InterruptedException others =
        CompletableFuture.supplyAsync(
                MessageGuardTest::interruptedSleep, task -> new Thread(task).start())
            .get();
    for (Exception thrown :
        List.of(others, new ExecutionException(others), new IllegalStateException(others))) {
      assertThat(
              actionOf(
                  message -> {
                    throw thrown;
                  }))
          .isEqualTo(Action.RETRY);
      assertThat(Thread.interrupted()).isFalse();
    }
    assertThat(
            actionOf(
                message -> {
                  throw new IllegalStateException(new InterruptedException("of the remote job"));
                }))
        .isEqualTo(Action.RETRY);
  }

  @Test
  void ownInterruptionStopsHoweverTheHandlerPassesItOn() {
    List<MessageHandler<String>> handlers =
        List.of(
            message -> {
              throw interruptedSleep();
            },
            message -> {
              throw new IllegalStateException(interruptedSleep());
            },
            message -> {
              Thread.currentThread().interrupt();
              throw new IOException();
            });
    for (MessageHandler<String> handler : handlers) {
      assertThat(actionOf(handler)).isEqualTo(Action.STOP);
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Property(seed = "14", tries = 100)
  void outageIsRetriedAtAnyAttempt(@ForAll @IntRange(min = 1) int attempt) {
    Mishap mishap =
        Mishap.builder()
            .set("mishap.rule.java.io.IOException.outage", "true")
            .skip(IOException.class)
            .build();
    Verdict verdict =
        MessageGuard.of(
                mishap,
                message -> {
                  throw new IOException();
                })
            .attempt("order", "orders", attempt);
    assertThat(verdict.action()).isEqualTo(Action.RETRY);
    assertThat(verdict.outage()).isTrue();
    assertThat(verdict.delay().toMillis()).isBetween(500L, 1000L);
  }
}
