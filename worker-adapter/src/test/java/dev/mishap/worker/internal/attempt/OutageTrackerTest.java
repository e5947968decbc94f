package dev.mishap.worker.internal.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Action;
import dev.mishap.Mishap;
import dev.mishap.testing.LogCapture;
import dev.mishap.worker.Verdict;
import java.net.ConnectException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An outage of hours, on a clock that the test moves. */
class OutageTrackerTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private long now;
  private final OutageTracker outage = new OutageTracker(() -> now);
  private final AttemptRunner<Boolean> attempts =
      new AttemptRunner<>(
          Mishap.builder()
              .on(ConnectException.class, rule -> rule.outage(Duration.ofHours(1)))
              .build(),
          down -> {
            if (down) {
              throw new ConnectException();
            }
          },
          new MessageDescriber<>(down -> Map.of(), down -> Map.of(), down -> Map.of()),
          outage);

  private Verdict after(int seconds, String lane, boolean down) {
    now += Duration.ofSeconds(seconds).toNanos();
    return attempts.attempt(down, "orders", lane, 1);
  }

  @Test
  void logHasTheStartACountEachMinuteAndTheEnd() {
    String start = after(0, "a", true).incident();
    for (int i = 0; i < 6; i++) {
      assertThat(after(20, "a", true).delay())
          .isBetween(Duration.ofSeconds(10), Duration.ofSeconds(30));
    }
    now += Duration.ofSeconds(60).toNanos();
    outage.tick();
    after(5, "a", false);
    String title = "The outage on orders (incident " + start + ") ";
    String last = " failed tries, the last with java.net.ConnectException";
    assertThat(log.messages().get(0)).contains(start, "-> outage");
    assertThat(log.messages().stream().skip(1))
        .containsExactly(
            title + "goes on: 60 s and 4" + last,
            title + "goes on: 120 s and 7" + last,
            title + "goes on: 180 s and 7" + last,
            title + "is over: 185 s and 7" + last);
  }

  @Test
  void outageEndsWithItsLastLaneAndEachLaneHasItsOwnLimit() {
    after(0, "a", true);
    after(3000, "b", true);
    after(0, "c", false);
    assertThat(after(600, "a", true).outage()).isFalse();
    assertThat(after(0, "b", true).outage()).isTrue();
    assertThat(outage.reason()).isNotNull();
    after(0, "b", false);
    assertThat(outage.reason()).isNull();
  }

  @Test
  void limitHoldsForTheNextMessagesButNotForALaterOutage() {
    after(0, "a", true);
    assertThat(after(3600, "a", true).action()).isEqualTo(Action.RETRY);
    assertThat(after(30, "a", true).outage()).isFalse();
    log.clear();
    assertThat(after(600, "a", true).outage()).isTrue();
    assertThat(log.only().getFormattedMessage()).contains("-> outage");
  }

  @Test
  void newConnectionDoesNotStartTheClockAgain() {
    after(0, "a", true);
    after(3590, "a", true);
    outage.handedBack("a");
    assertThat(outage.reason()).isNull();
    assertThat(after(5, "a", true).outage()).isTrue();
    assertThat(after(5, "a", true).outage()).isFalse();
  }
}
