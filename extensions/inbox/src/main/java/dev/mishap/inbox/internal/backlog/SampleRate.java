package dev.mishap.inbox.internal.backlog;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Says which incidents get a sample. Taking one costs the failing thread far more than the rest of
 * its failure, so a storm gets few. Thread-safe.
 */
public final class SampleRate {
  private static final int MOST_BUGS = 10_000;

  /** What an incident gets. */
  public enum Verdict {
    /** This process has no sample of the bug yet. */
    FIRST,
    LATER,
    NONE
  }

  /** Allows a burst, and then one for each interval. */
  private static final class Allowance {
    private final long interval;
    private final int burst;
    private long paidUntil = System.nanoTime();

    Allowance(int perSecond, int burst) {
      this.interval = TimeUnit.SECONDS.toNanos(1) / perSecond;
      this.burst = burst;
    }

    boolean has(long now) {
      return paidUntil - now <= interval * (burst - 1);
    }

    void take(long now) {
      paidUntil = (paidUntil - now > 0 ? paidUntil : now) + interval;
    }
  }

  private final Map<String, Allowance> bugs = new LinkedHashMap<>(16, 0.75f, true);
  private final Allowance all = new Allowance(50, 200);

  public synchronized Verdict next(String fingerprint) {
    Allowance own = bugs.get(fingerprint);
    if (own == null) {
      bugs.put(fingerprint, new Allowance(1, 20));
      if (bugs.size() > MOST_BUGS) {
        bugs.remove(bugs.keySet().iterator().next());
      }
      return Verdict.FIRST;
    }
    long now = System.nanoTime();
    if (!own.has(now) || !all.has(now)) {
      return Verdict.NONE;
    }
    own.take(now);
    all.take(now);
    return Verdict.LATER;
  }

  /** Makes the bug's next incident its first again, as there was no room for this one's sample. */
  public synchronized void forget(String fingerprint) {
    bugs.remove(fingerprint);
  }
}
