package dev.mishap.inbox.internal.letters;

import dev.mishap.IncidentStore;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.internal.run.Recorder;
import dev.mishap.inbox.internal.store.Events;
import dev.mishap.inbox.internal.store.Lease;
import dev.mishap.worker.DeadLetterQueue;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads and changes the dead-letter queues on threads of its own, since a broker may take minutes.
 * It does one thing at a time: on RabbitMQ, two readers would each miss letters. Thread-safe.
 */
public final class LetterDesk {
  private static final Duration LEASE = Duration.ofMinutes(2);
  private static final Duration SLOW_COUNT = Duration.ofMillis(1500);
  private static final Duration KEPT = Duration.ofSeconds(15);

  private record Counted(Census census, long validUntil) {}

  private final Object brokers = new Object();
  private final Map<String, LetterRun> runs = new ConcurrentHashMap<>();
  private final IncidentStore.Host host;
  private final Recorder recorder;
  private final Inbox inbox;
  private final Supplier<Map<String, DeadLetterQueue<?>>> queues;
  private final Lease lease;
  private @Nullable FutureTask<Counted> counting;
  private volatile long renewAt;

  public LetterDesk(
      IncidentStore.Host host,
      Recorder recorder,
      Inbox inbox,
      Supplier<Map<String, DeadLetterQueue<?>>> queues) {
    this.host = host;
    this.recorder = recorder;
    this.inbox = inbox;
    this.queues = queues;
    this.lease = new Lease("letters of " + recorder.application().name());
  }

  /** Whether this process has the queues in which a bug's letters would be. */
  public boolean covers(Bug bug) {
    return bug.application().equals(recorder.application().name()) && !queues.get().isEmpty();
  }

  /** Returns this process's latest run for a bug. */
  public Optional<LetterRun> run(Bug bug) {
    return Optional.ofNullable(runs.get(bug.fingerprint()));
  }

  /** Returns a recent count, or empty if one takes longer than this. A later call then gets it. */
  public Optional<Census> census(Duration wait) {
    try {
      return Optional.of(startCounting().get(wait.toNanos(), TimeUnit.NANOSECONDS).census());
    } catch (TimeoutException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  private synchronized FutureTask<Counted> startCounting() {
    FutureTask<Counted> task = counting;
    if (task == null || isStale(task)) {
      task = new FutureTask<>(this::count);
      host.newThread("mishap-inbox-letters", task).start();
      counting = task;
    }
    return task;
  }

  private static boolean isStale(FutureTask<Counted> task) {
    try {
      return task.isDone() && System.nanoTime() - task.get().validUntil() > 0;
    } catch (ExecutionException | InterruptedException e) {
      return true;
    }
  }

  /**
   * A slow count is kept for a while, so that a page which has stopped waiting gets it next time.
   */
  private Counted count() {
    long start = System.nanoTime();
    synchronized (brokers) {
      Census census = new Census(queues.get(), inbox);
      long end = System.nanoTime();
      return new Counted(census, end - start > SLOW_COUNT.toNanos() ? end + KEPT.toNanos() : end);
    }
  }

  /**
   * Begins to replay or discard a bug's letters, and records that in its history.
   *
   * @param upTo the incident's id of the newest letter to take, or empty for all that are there
   * @param expected how many there are thought to be, until the run has counted them
   * @return false if a run is under way, in this process or another of the application
   */
  public synchronized boolean start(Bug bug, boolean replay, String upTo, long expected, String by)
      throws SQLException {
    BugEvent.Kind kind = replay ? BugEvent.Kind.LETTERS_REPLAYED : BugEvent.Kind.LETTERS_DISCARDED;
    long now = host.clock().millis();
    if (runs.values().stream().anyMatch(LetterRun::isRunning)
        || !recorder.write(
            session ->
                lease.take(session, LEASE) && Events.add(session, bug, kind, by, now) != 0)) {
      return false;
    }
    renewAt = System.nanoTime() + LEASE.toNanos() / 4;
    LetterRun run = new LetterRun(replay, by, Instant.ofEpochMilli(now));
    run.expect(expected);
    host.newThread("mishap-inbox-letters", () -> carryOut(run, bug, upTo)).start();
    runs.put(bug.fingerprint(), run);
    return true;
  }

  private void carryOut(LetterRun run, Bug bug, String upTo) {
    try {
      synchronized (brokers) {
        Map<String, DeadLetterQueue<?>> all = queues.get();
        Census census = new Census(all, inbox);
        Map<String, Long> counts = census.counts(bug);
        run.expect(counts.values().stream().mapToLong(Long::longValue).sum());
        census.errors().forEach((queue, why) -> run.leave(queue, null, why));
        // A message that fails again gets a later id, and so is not taken twice.
        String last = upTo.isEmpty() ? census.newest(bug).orElse("") : upTo;
        all.forEach(
            (name, queue) -> {
              if (counts.containsKey(name)) {
                run.take(
                    name,
                    queue,
                    letter -> {
                      renewIfDue();
                      return census.isOf(bug, letter)
                          && letter.failure().incident().compareTo(last) <= 0;
                    });
              }
            });
      }
    } catch (RuntimeException e) {
      run.leave("", null, e.toString());
    } finally {
      hold(Duration.ZERO);
      synchronized (this) {
        counting = null;
        run.end();
      }
    }
  }

  private void renewIfDue() {
    if (System.nanoTime() - renewAt > 0) {
      renewAt = System.nanoTime() + LEASE.toNanos() / 4;
      hold(LEASE);
    }
  }

  private void hold(Duration time) {
    try {
      recorder.write(session -> lease.take(session, time));
    } catch (SQLException e) {
      // The lease then runs out by itself. While the database is down, nobody else can take it.
    }
  }
}
