package dev.mishap.inbox.internal.store;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.internal.backlog.Tally;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.sql.Session;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Deletes in small steps, each by an index, and keeps the bugs' sizes right. */
public final class Removal {
  /** Stands for a time that all that is kept lies before. */
  static final long END_OF_TIME = Long.MAX_VALUE;

  /** About what a bug takes on disk, with its history and its releases. */
  static final int BUG_BYTES = 1000;

  static final int STEP = 1000;

  private static final int HOUR_BYTES = 100;

  private Removal() {}

  /** Returns false if the bug is gone already. */
  public static boolean deleteBug(Database database, Bug bug) throws SQLException {
    long id = database.read(session -> Bugs.id(session, bug));
    boolean done = id == 0;
    while (!done) {
      done = database.writeStep(session -> trim(session, id, END_OF_TIME));
    }
    return id != 0;
  }

  /**
   * Takes one step in deleting what a bug has from before a time, and the bug itself if it has not
   * occurred since. Returns true if that was the last step.
   */
  static boolean trim(Session session, long bug, long before) throws SQLException {
    if (deleteOldestRows(session, bug, before, Long.MAX_VALUE) == STEP) {
      return false;
    }
    boolean whole =
        session.update("DELETE FROM mishap_bug WHERE id = ? AND last_seen < ?", bug, before) > 0;
    long cut = whole ? END_OF_TIME : before;
    session.update("DELETE FROM mishap_sample WHERE bug = ? AND id < ?", bug, Ids.first(cut));
    session.update(
        "DELETE FROM mishap_bug_hour WHERE bug = ? AND start_time <= ?", bug, cut - Tally.HOUR);
    session.update("DELETE FROM mishap_bug_release WHERE bug = ? AND last_seen < ?", bug, cut);
    if (whole) {
      session.update("DELETE FROM mishap_event WHERE bug = ?", bug);
    } else {
      weigh(session, List.of(bug));
    }
    return true;
  }

  /** Deletes up to a step of a bug's oldest rows, and returns how many those were. */
  static int deleteOldestRows(Session session, long bug, long before, long enoughBytes)
      throws SQLException {
    List<byte[]> ids = new ArrayList<>();
    long bytes = 0;
    for (Map.Entry<byte[], Integer> row :
        session.query(
            "SELECT id, bytes FROM mishap_incident i WHERE "
                + Incidents.OF_ONE_BUG
                + " ORDER BY bug, id LIMIT "
                + STEP,
            row -> Map.entry(row.getBytes(1), row.getInt(2)),
            bug,
            bug)) {
      if (Ids.millis(row.getKey()) >= before || bytes >= enoughBytes) {
        break;
      }
      ids.add(row.getKey());
      bytes += row.getValue();
    }
    deleteIds(session, Incidents.ROWS, ids);
    session.update("UPDATE mishap_bug SET row_bytes = row_bytes - ? WHERE id = ?", bytes, bug);
    return ids.size();
  }

  /** Deletes the rows and the samples of up to a step of incidents. */
  static int deleteIncidents(Session session, List<byte[]> ids) throws SQLException {
    String chosen = " WHERE id IN " + Session.marks(ids.size());
    session.updateEach(
        "UPDATE mishap_bug SET row_bytes = row_bytes - ? WHERE id = ?",
        session.query(
            "SELECT bug, SUM(bytes) FROM mishap_incident" + chosen + " GROUP BY bug",
            row -> Map.entry(row.getLong(1), row.getLong(2)),
            ids.toArray()),
        sum -> new Object[] {sum.getValue(), sum.getKey()});
    List<Long> sampled =
        session.query(
            "SELECT DISTINCT bug FROM mishap_sample" + chosen,
            row -> row.getLong(1),
            ids.toArray());
    deleteIds(session, Incidents.ROWS, ids);
    deleteIds(session, Incidents.SAMPLES, ids);
    weigh(session, sampled);
    return ids.size();
  }

  static void deleteIds(Session session, String table, List<byte[]> ids) throws SQLException {
    if (!ids.isEmpty()) {
      session.update(
          "DELETE FROM " + table + " WHERE id IN " + Session.marks(ids.size()), ids.toArray());
    }
  }

  /** Works out again what bugs take on disk beside their rows. That is at most 20 samples each. */
  static void weigh(Session session, List<Long> bugs) throws SQLException {
    session.updateEach(
        """
        UPDATE mishap_bug SET other_bytes = ?
          + (SELECT COALESCE(SUM(bytes), 0) FROM mishap_sample WHERE bug = ?)
          + ? * (SELECT COUNT(*) FROM mishap_bug_hour WHERE bug = ?)
        WHERE id = ?""",
        bugs,
        bug -> new Object[] {BUG_BYTES, bug, HOUR_BYTES, bug, bug});
  }
}
