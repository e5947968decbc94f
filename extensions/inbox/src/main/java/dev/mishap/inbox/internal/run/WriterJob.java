package dev.mishap.inbox.internal.run;

import dev.mishap.inbox.internal.announce.Announcer;
import dev.mishap.inbox.internal.backlog.Backlog;
import dev.mishap.inbox.internal.backlog.Batch;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.store.Application;
import dev.mishap.inbox.internal.store.BatchWriter;
import dev.mishap.inbox.internal.store.Pruner;
import dev.mishap.inbox.internal.thread.Repeater;
import dev.mishap.inbox.internal.thread.Repeater.Pause;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One round of the inbox's main thread: it writes a batch, and prunes if that is due. */
final class WriterJob implements Repeater.Job {
  /** Incidents gather for this long, which is well within the second that a kill may lose. */
  private static final Duration BETWEEN_BATCHES = Duration.ofMillis(200);

  private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(5);
  private static final long LEAST_TIME_TO_PRUNE = TimeUnit.MILLISECONDS.toNanos(50);

  private final Database database;
  private final Backlog backlog;
  private final Leftovers leftovers;
  private final Announcer announcer;
  private final Troubles troubles;
  private final Application application;
  private final Clock clock;
  private final Duration betweenPasses;

  /** Made by the first round, so that a start loads none of their classes. */
  private @Nullable BatchWriter writer;

  private @Nullable Pruner pruner;
  private long lastPass;
  private long bytesSincePass;
  private boolean pruning;
  private volatile boolean stopped;

  WriterJob(
      Database database,
      Backlog backlog,
      Leftovers leftovers,
      Announcer announcer,
      Troubles troubles,
      Application application,
      Clock clock) {
    this.database = database;
    this.backlog = backlog;
    this.leftovers = leftovers;
    this.announcer = announcer;
    this.troubles = troubles;
    this.application = application;
    this.clock = clock;
    this.betweenPasses = Duration.ofMillis(Math.min(60_000, application.retention().toMillis()));
  }

  @Override
  public Pause run() {
    long start = System.nanoTime();
    Batch batch = backlog.next();
    if (batch == null && database.isUnused() && !leftovers.exist()) {
      return idle(Duration.ZERO);
    }
    Throwable failure = null;
    try {
      write(batch);
      leftovers.write(this::take);
    } catch (Throwable e) {
      failure = e;
    }
    try {
      // Pruning makes room in a database that is full, so it is also tried if writes keep failing.
      if (failure == null || troubles.failures() > 3) {
        prune(Math.max(LEAST_TIME_TO_PRUNE, 2 * (System.nanoTime() - start)));
      }
    } catch (Throwable e) {
      failure = failure != null ? failure : e;
    }
    troubles.sayLossesIfDue();
    if (failure != null) {
      troubles.failed(failure, System.nanoTime() - start);
      long backoff = 50L << Math.min(troubles.failures(), 10);
      return Pause.exactly(Duration.ofMillis(Math.min(backoff, LONGEST_BACKOFF.toMillis())));
    }
    troubles.succeeded();
    if (pruning || !backlog.isWritten(backlog.mark()) || leftovers.exist()) {
      return Pause.exactly(BETWEEN_BATCHES);
    }
    if (batch == null) {
      database.disconnect();
    }
    return idle(BETWEEN_BATCHES);
  }

  /** From now on, a late incident or query must not leave a thread behind. */
  void stopPasses() {
    stopped = true;
  }

  private Pause idle(Duration least) {
    return new Pause(least, stopped ? null : betweenPasses);
  }

  @Override
  public void rest() {
    database.disconnect();
  }

  private void write(@Nullable Batch batch) throws SQLException {
    if (batch != null) {
      BatchWriter used = writer != null ? writer : new BatchWriter(application);
      writer = used;
      // Announced before the batch counts as written, so that a flush waits for its news too.
      take(database.write(session -> used.write(session, batch)));
      backlog.written(batch);
    }
  }

  private void take(BatchWriter.Written written) {
    bytesSincePass += written.bytes();
    announcer.announce(written.news());
  }

  /** Prunes for a limited time, and goes on in the next round, so that no batch waits for long. */
  private void prune(long nanos) throws SQLException {
    long now = clock.millis();
    boolean due = Math.abs(now - lastPass) >= betweenPasses.toMillis() / 2;
    if (due || bytesSincePass > application.maxBytes() / 100) {
      lastPass = due ? now : lastPass;
      bytesSincePass = 0;
      pruning = true;
    }
    if (pruner == null) {
      pruner = new Pruner(database, application, clock);
    }
    long end = System.nanoTime() + nanos;
    while (pruning && System.nanoTime() - end < 0) {
      pruning = pruner.step();
    }
    if (due) {
      announcer.lookForUntold();
    }
  }
}
