package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Action;
import dev.mishap.Mishap;
import java.io.IOException;
import java.time.Duration;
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

  @Test
  void interruptionOfAnotherThreadIsAnOrdinaryFailure() {
    MessageGuard<Exception> guard =
        MessageGuard.of(
            Mishap.builder().skip(Throwable.class).build(),
            thrown -> {
              throw thrown;
            });
    assertThat(
            guard.attempt(new ExecutionException(new InterruptedException()), "orders", 1).action())
        .isEqualTo(Action.RETRY);
    assertThat(
            guard
                .attempt(new IllegalStateException(new InterruptedException()), "orders", 1)
                .action())
        .isEqualTo(Action.STOP);
    assertThat(Thread.interrupted()).isTrue();
  }
}
