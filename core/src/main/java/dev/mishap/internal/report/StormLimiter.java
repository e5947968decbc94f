package dev.mishap.internal.report;

import dev.mishap.internal.work.BackgroundTask;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts the repeats of each fingerprint, in bounded memory, and says how much of each to log. */
public final class StormLimiter {
  private static final int MOST_FINGERPRINTS = 10_000;

  /** How much of one occurrence to log. */
  public enum Verdict {
    FULL,
    BRIEF,
    DROP
  }

  private static final class Tally {
    long windowStart;
    long inWindow;
    long dropped;

    /** Counts one more, and returns how many this window had before it. */
    long next(long now, Duration window) {
      if (inWindow == 0 || now - windowStart >= window.toMillis() || now < windowStart) {
        windowStart = now;
        inWindow = 0;
      }
      return inWindow++;
    }
  }

  /** By throw, so that two throws which share a fingerprint each get their traces. */
  private final Map<Long, Tally> traced = new LinkedHashMap<>(16, 0.75f, true);

  private final Map<String, Tally> tallies = new LinkedHashMap<>(16, 0.75f, true);
  private final Clock clock;
  private final Duration window;
  private final int traces;
  private final int cap;
  private final Consumer<String> log;
  private @Nullable BackgroundTask counter;

  public StormLimiter(Clock clock, Duration window, int traces, int cap, Consumer<String> log) {
    this.clock = clock;
    this.window = window;
    this.traces = traces;
    this.cap = cap;
    this.log = log;
  }

  public boolean capped() {
    return cap > 0;
  }

  public Verdict count(String fingerprint, long throwKey, boolean wantsTrace) {
    long now = clock.millis();
    String evicted = null;
    Verdict verdict;
    synchronized (this) {
      if (wantsTrace && tally(traced, throwKey).next(now, window) < traces) {
        if (traced.size() > MOST_FINGERPRINTS) {
          traced.remove(traced.keySet().iterator().next());
        }
        return Verdict.FULL;
      }
      if (!capped()) {
        return Verdict.BRIEF;
      }
      verdict = countLine(tally(tallies, fingerprint), now);
      if (tallies.size() > MOST_FINGERPRINTS) {
        String eldest = tallies.keySet().iterator().next();
        evicted = takeSummary(eldest, tallies.remove(eldest));
      }
    }
    if (evicted != null) {
      log.accept(evicted);
    }
    return verdict;
  }

  /** Logs the counts that are still owed, and ends the thread that would have. */
  public void flush(long deadline) {
    BackgroundTask running;
    synchronized (this) {
      running = counter;
    }
    if (running != null) {
      running.finish(deadline);
    }
  }

  private static <K> Tally tally(Map<K, Tally> all, K key) {
    Tally tally = all.get(key);
    if (tally == null) {
      tally = new Tally();
      all.put(key, tally);
    }
    return tally;
  }

  private Verdict countLine(Tally tally, long now) {
    if (tally.next(now, window) < cap) {
      return Verdict.BRIEF;
    }
    tally.dropped++;
    if (counter == null) {
      counter =
          BackgroundTask.start(
              "mishap-storm-counts",
              this::summarizeLater,
              () -> flush(System.nanoTime() + TimeUnit.SECONDS.toNanos(1)));
    }
    return Verdict.DROP;
  }

  private void summarizeLater(BackgroundTask self) {
    self.pause(window);
    List<String> summaries = new ArrayList<>();
    synchronized (this) {
      counter = null;
      tallies.forEach(
          (fingerprint, tally) -> {
            String summary = takeSummary(fingerprint, tally);
            if (summary != null) {
              summaries.add(summary);
            }
          });
    }
    summaries.forEach(log);
  }

  private static @Nullable String takeSummary(String fingerprint, @Nullable Tally tally) {
    if (tally == null || tally.dropped == 0) {
      return null;
    }
    String summary =
        "Fingerprint " + fingerprint + " failed " + tally.dropped + " more times, not logged";
    tally.dropped = 0;
    return summary;
  }
}
