package dev.mishap.internal.process;

import dev.mishap.internal.text.Cache;
import dev.mishap.internal.work.Threads;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Ends the loop in which a reporter's client logs an error on a thread of its own, which becomes an
 * incident, which goes to that reporter. Nothing tells such a thread from the application's. But a
 * loop dies as soon as one round is left out, so each source gets a ration and then a pause.
 */
final class LoopBreaker {
  private static final int RATION = 1000;

  /** For errors that begin on another thread while Mishap is at work, as a loop's do. */
  private static final int SUSPECT_RATION = 10;

  private static final class Ration {
    int left;
    long lastTaken;
  }

  private final Cache<String, Ration> rations = new Cache<>(1024);
  private final Clock clock;
  private final Duration pause;
  private String trustedThread = "";

  LoopBreaker(Clock clock, Duration pause) {
    this.clock = clock;
    this.pause = pause;
  }

  /**
   * Returns whether one more error from this source may become an incident.
   *
   * @param busy whether a handler or a reporter may still be at work on an earlier error
   * @param log is warned when the ration is used up
   */
  boolean allows(String source, boolean busy, Consumer<String> log) {
    int left = take(source, busy);
    if (left == 1) {
      log.accept(
          "Further entries of "
              + source
              + " do not become incidents until mishap.storm.window has passed, in case a reporter"
              + " or a handler causes them");
    }
    return left > 0;
  }

  /** Returns how much of the ration was left before this error. */
  private synchronized int take(String source, boolean busy) {
    if (!busy) {
      trustedThread = Threads.name(Thread.currentThread());
    }
    Ration ration = rations.get(source, key -> Optional.of(new Ration())).orElseThrow();
    long now = clock.millis();
    if (ration.lastTaken == 0 || Math.abs(now - ration.lastTaken) >= pause.toMillis()) {
      boolean trusted = trustedThread.equals(Threads.name(Thread.currentThread()));
      ration.left = trusted ? RATION : SUSPECT_RATION;
    }
    if (ration.left == 0) {
      return 0;
    }
    ration.lastTaken = now;
    return ration.left--;
  }
}
