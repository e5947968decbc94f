package dev.mishap.inbox.internal.run;

import dev.mishap.IncidentStore;
import dev.mishap.inbox.internal.backlog.Backlog;
import dev.mishap.inbox.internal.backlog.Losses;
import dev.mishap.inbox.internal.sql.Database;
import java.nio.file.Path;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.event.Level;

/** Tells the log of a database that fails and of what is dropped, but never often. Thread-safe. */
final class Troubles {
  /** A single failure is often only a connection that was cut. */
  private static final int FAILURES_BEFORE_WARNING = 2;

  private static final long BETWEEN_LOSS_WARNINGS = TimeUnit.MINUTES.toNanos(1);

  private final IncidentStore.Host host;
  private final Database database;
  private final Backlog backlog;
  private final AtomicInteger failures = new AtomicInteger();
  private final AtomicBoolean warned = new AtomicBoolean();
  private final AtomicReference<Losses> saidLosses = new AtomicReference<>(Losses.NONE);
  private final AtomicLong saidUnwritten = new AtomicLong();
  private volatile long nextLossWarning = System.nanoTime();

  Troubles(IncidentStore.Host host, Database database, Backlog backlog) {
    this.host = host;
    this.database = database;
    this.backlog = backlog;
  }

  /** Returns how many rounds in a row have failed. */
  int failures() {
    return failures.get();
  }

  /** A failure that was long in coming has kept incidents waiting, and so needs no second. */
  void failed(Throwable cause, long nanos) {
    boolean lasting =
        failures.incrementAndGet() >= FAILURES_BEFORE_WARNING
            || nanos > TimeUnit.SECONDS.toNanos(2);
    if (lasting && !warned.getAndSet(true)) {
      host.log(
          Level.WARN, describe(cause) + ". It keeps the incidents, and tries again in silence.");
    }
  }

  void succeeded() {
    failures.set(0);
    if (warned.getAndSet(false)) {
      host.log(Level.INFO, "The inbox can use " + database + " again");
      sayLosses();
    }
  }

  void saySaved(long incidents, Path folder) {
    host.log(
        Level.WARN,
        "The inbox could not write "
            + incidents(incidents)
            + " to "
            + database
            + " in time. They wait in "
            + folder
            + " for the next process that uses the database");
  }

  void sayUnreadable(Path file, Exception why) {
    host.log(Level.WARN, "The inbox cannot read " + file + ", and leaves it alone: " + why);
  }

  private static String incidents(long count) {
    return count == 1 ? "1 incident" : count + " incidents";
  }

  String describe(Throwable cause) {
    // A batch's exception may quote the statement with its values, and its cause does not.
    Throwable plain =
        cause instanceof BatchUpdateException && cause.getCause() != null
            ? cause.getCause()
            : cause;
    String text = plain instanceof SQLException ? plain.getMessage() : plain.toString();
    return "The inbox cannot use "
        + database
        + ": "
        + String.valueOf(text).strip().replaceAll("\\s+", " ").replaceFirst("\\.$", "");
  }

  void sayLossesIfDue() {
    if (System.nanoTime() - nextLossWarning >= 0) {
      sayLosses();
    }
  }

  void sayLosses() {
    Losses losses = backlog.losses();
    if (!saidLosses.getAndSet(losses).equals(losses)) {
      nextLossWarning = System.nanoTime() + BETWEEN_LOSS_WARNINGS;
      host.log(
          Level.WARN,
          "The inbox's backlog was full. Since the start it has dropped the rows of "
              + losses.rows()
              + " incidents, which are counted but cannot be found by their ids"
              + (losses.counts() == 0 ? "" : ", and has not counted " + losses.counts() + " more"));
    }
  }

  /** Says what the end of the application cuts off. */
  void sayUnwritten() {
    long waiting = backlog.waiting();
    if (saidUnwritten.getAndSet(waiting) != waiting && waiting > 0) {
      host.log(
          Level.WARN,
          "The inbox had not written "
              + incidents(waiting)
              + " to "
              + database
              + " when the application stopped");
    }
  }
}
