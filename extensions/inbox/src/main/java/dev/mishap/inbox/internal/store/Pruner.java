package dev.mishap.inbox.internal.store;

import dev.mishap.inbox.internal.backlog.Tally;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.sql.Session;
import java.sql.SQLException;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Holds the database to the retention and to the size cap, a step at a time. For one thread. */
public final class Pruner {
  private record Expiring(long bug, long retention) {}

  private record Size(long rows, long other) {}

  private final Database database;
  private final Application application;
  private final Clock clock;
  private final Deque<Expiring> expiring = new ArrayDeque<>();
  private boolean retentionStored;

  public Pruner(Database database, Application application, Clock clock) {
    this.database = database;
    this.application = application;
    this.clock = clock;
  }

  /** Deletes a little, and returns false if there was nothing to delete. It then takes no lock. */
  public boolean step() throws SQLException {
    if (database.read(this::excess) > 0) {
      return database.write(this::shrink);
    }
    long spare = application.maxBytes() / 20;
    return expire() || database.read(session -> session.dialect().giveBackRoom(session, spare));
  }

  /** It prunes for every application, so that one which no longer runs does not stay for ever. */
  private boolean expire() throws SQLException {
    if (!retentionStored) {
      storeRetention();
    }
    long now = clock.millis();
    if (expiring.isEmpty()) {
      expiring.addAll(
          database.read(
              session ->
                  session.query(
                      "SELECT id, retention FROM mishap_bug"
                          + " WHERE oldest + retention < ? OR last_seen + retention < ? LIMIT 100",
                      row -> new Expiring(row.getLong(1), row.getLong(2)),
                      now,
                      now)));
    }
    Expiring next = expiring.peek();
    if (next != null && database.write(session -> trim(session, next, now))) {
      expiring.remove();
    }
    return next != null;
  }

  private static boolean trim(Session session, Expiring bug, long now) throws SQLException {
    long before = now - bug.retention();
    boolean done = Removal.trim(session, bug.bug(), before);
    if (done) {
      // A bug that keeps occurring always has something that is about to expire.
      long pause = Math.min(Tally.HOUR, bug.retention() / 20);
      session.update("UPDATE mishap_bug SET oldest = ? WHERE id = ?", before + pause, bug.bug());
    }
    return done;
  }

  /** Applies a changed setting to the bugs that are there already. */
  private void storeRetention() throws SQLException {
    String changed = " WHERE application = ? AND retention <> ?";
    String name = application.name();
    long millis = application.retention().toMillis();
    String count = "SELECT COUNT(*) FROM mishap_bug" + changed;
    if (database.read(session -> session.number(count, name, millis)) > 0) {
      database.write(
          session ->
              session.update(
                  "UPDATE mishap_bug SET retention = ?" + changed, millis, name, millis));
    }
    retentionStored = true;
  }

  private long excess(Session session) throws SQLException {
    return excess(size(session));
  }

  /** A tenth of the cap is left for what is written between two passes, and for SQLite's log. */
  private long excess(Size size) {
    return size.rows() + size.other() - application.maxBytes() / 10 * 9;
  }

  /**
   * Deletes the oldest rows of the bug that has most, so that a storm does not push out the ids of
   * other bugs. If it is not rows that fill the database, the bug that was seen longest ago goes.
   */
  private boolean shrink(Session session) throws SQLException {
    Size size = size(session);
    if (excess(size) <= 0) {
      return true;
    }
    boolean rows = size.rows() > size.other();
    List<Long> bugs =
        session.query(
            "SELECT id FROM mishap_bug WHERE application = ? ORDER BY "
                + (rows ? "row_bytes DESC" : "last_seen")
                + " LIMIT 1",
            row -> row.getLong(1),
            application.name());
    long bug = bugs.get(0);
    if (!rows) {
      Removal.trim(session, bug, Removal.END_OF_TIME);
    } else if (Removal.deleteOldestRows(session, bug, Removal.END_OF_TIME, excess(size)) == 0) {
      // Somebody has deleted its rows by hand.
      session.update("UPDATE mishap_bug SET row_bytes = 0 WHERE id = ?", bug);
    }
    return true;
  }

  private Size size(Session session) throws SQLException {
    return session
        .query(
            "SELECT SUM(row_bytes), SUM(other_bytes) FROM mishap_bug WHERE application = ?",
            row -> new Size(row.getLong(1), row.getLong(2)),
            application.name())
        .get(0);
  }
}
