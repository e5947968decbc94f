package dev.mishap.worker.internal.attempt;

import dev.mishap.Outcome;
import dev.mishap.port.CauseChain;
import dev.mishap.worker.internal.log.WorkerLog;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Times and logs an outage: a failure of something that the handler needs, which uses up no
 * attempts.
 *
 * <p>A lane is a queue or a partition. Each lane is timed separately, as only some may need what is
 * down. The log shows one outage for all of them: the first failure's incident, a count each
 * minute, and the end. Thread-safe.
 */
public final class OutageTracker {
  private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

  /**
   * When a lane's outage began, and whether a message is waiting in it now. A lane is remembered
   * for a minute after its message stops waiting. Otherwise the outage's time limit would start
   * again with each message and with each new connection.
   */
  private record Lane(long since, boolean held, long forgetAt) {}

  private final Map<Object, Lane> lanes = new HashMap<>();
  private final LongSupplier nanoTime;
  private volatile boolean hasLanes;
  private volatile @Nullable String reason;
  private String firstSource = "";
  private String incident = "";
  private String lastFailure = "";
  private long began;
  private long failures;
  private long nextLogAt;

  public OutageTracker(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  /** Returns why messages wait, or null if they do not. */
  public @Nullable String reason() {
    return reason;
  }

  /** Returns how long the outage has lasted in a lane, or null if there is no outage. */
  synchronized @Nullable Duration lasted(Object key) {
    Lane lane = remembered(key);
    return lane != null
        ? Duration.ofNanos(nanoTime.getAsLong() - lane.since)
        : reason != null ? Duration.ZERO : null;
  }

  synchronized void failed(Object key, String source, Throwable thrown, Outcome outcome) {
    if (!outcome.outage()) {
      if (hasLanes) {
        release(
            key,
            outcome.delay(),
            describe(thrown).equals(lastFailure)
                ? "counts as an ordinary failure from here on, as after its time limit"
                : "has given way to another failure");
      }
      return;
    }
    long now = nanoTime.getAsLong();
    Lane lane = remembered(key);
    lanes.put(key, new Lane(lane == null ? now : lane.since, true, 0));
    hasLanes = true;
    lastFailure = describe(thrown);
    if (reason == null) {
      if (lane == null) {
        firstSource = source;
        incident = outcome.id();
        began = now;
        failures = 0;
      }
      reason = "waits out an outage: " + lastFailure + "; see incident " + incident;
      nextLogAt = lane == null ? now + MINUTE : now;
    }
    failures++;
    tick();
  }

  public void succeeded(Object key) {
    if (hasLanes) {
      synchronized (this) {
        release(key, Duration.ZERO, "is over");
        lanes.remove(key);
        hasLanes = !lanes.isEmpty();
      }
    }
  }

  /** Notes that the message which waited has gone back to the broker. */
  public synchronized void handedBack(Object key) {
    release(key, Duration.ZERO, "holds this worker no more, as it gave the message back");
  }

  /** Logs the number of failed tries, if a minute has passed since it was last logged. */
  public void tick() {
    if (reason != null) {
      synchronized (this) {
        if (reason != null && nanoTime.getAsLong() - nextLogAt >= 0) {
          nextLogAt = nanoTime.getAsLong() + MINUTE;
          logProgress("goes on");
        }
      }
    }
  }

  private static String describe(Throwable thrown) {
    Throwable root = CauseChain.of(thrown).root();
    return thrown.getClass().getName()
        + (root == thrown ? "" : " from " + root.getClass().getName());
  }

  private void release(Object key, Duration delay, String what) {
    Lane lane = remembered(key);
    if (lane == null) {
      return;
    }
    lanes.put(key, new Lane(lane.since, false, nanoTime.getAsLong() + delay.toNanos() + MINUTE));
    if (lane.held && lanes.values().stream().noneMatch(Lane::held)) {
      reason = null;
      logProgress(what);
    }
  }

  private @Nullable Lane remembered(Object key) {
    long now = nanoTime.getAsLong();
    lanes.values().removeIf(lane -> !lane.held && now - lane.forgetAt > 0);
    hasLanes = !lanes.isEmpty();
    return lanes.get(key);
  }

  private void logProgress(String what) {
    WorkerLog.warn(
        "The outage on %s (incident %s) %s: %d s and %d failed %s, the last with %s"
            .formatted(
                firstSource,
                incident,
                what,
                TimeUnit.NANOSECONDS.toSeconds(nanoTime.getAsLong() - began),
                failures,
                failures == 1 ? "try" : "tries",
                lastFailure));
  }
}
