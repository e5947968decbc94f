package dev.mishap.inbox.internal.store;

import static java.util.Objects.requireNonNull;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.internal.backlog.Batch;
import dev.mishap.inbox.internal.backlog.Row;
import dev.mishap.inbox.internal.backlog.SampledRow;
import dev.mishap.inbox.internal.backlog.Tally;
import dev.mishap.inbox.internal.sql.Session;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Writes one application's batches, each exactly once however often it is tried. For one thread.
 */
public final class BatchWriter {
  /**
   * What a batch has added.
   *
   * @param news the ids of the events to announce
   */
  public record Written(List<Long> news, long bytes) {}

  private static final Written NOTHING = new Written(List.of(), 0);

  /** After this long, a batch that is sent again would be counted again. */
  private static final long FORGET_WRITERS_AFTER = TimeUnit.DAYS.toMillis(30);

  private final Application application;

  /** If a batch turns out to be written already, it was its last attempt that did so. */
  private Written lastAttempt = NOTHING;

  private long lastAttempted;

  public BatchWriter(Application application) {
    this.application = application;
  }

  /** Must run in a write transaction. */
  public Written write(Session session, Batch batch) throws SQLException {
    if (!markAsWritten(session, batch)) {
      return lastAttempted == batch.number() ? lastAttempt : NOTHING;
    }
    long release = releaseId(session);
    Map<String, BugChange> changes = findOrAddBugs(session, batch, release);
    session.insert(
        Incidents.ROWS,
        Incidents.COLUMNS,
        batch.rows(),
        row -> {
          BugChange bug = requireNonNull(changes.get(row.fingerprint()));
          int bytes = Incidents.bytes(session, row);
          bug.addRowBytes(bytes);
          return Incidents.values(row, bug.id(), release, bytes);
        });
    long bytes = 0;
    for (SampledRow sample : batch.samples()) {
      requireNonNull(changes.get(sample.row().fingerprint())).addSample(sample);
      bytes += sample.json().length();
    }
    List<BugChange> bugs = List.copyOf(changes.values());
    count(session, bugs, release);
    List<Long> sampled = new ArrayList<>();
    for (BugChange bug : bugs) {
      bytes += bug.rowBytes();
      if (!bug.samples().isEmpty()) {
        Samples.add(session, bug.id(), release, bug.samples());
        sampled.add(bug.id());
      }
    }
    amend(session, batch);
    Removal.weigh(session, sampled);
    lastAttempt = new Written(addNews(session, bugs), bytes);
    lastAttempted = batch.number();
    return lastAttempt;
  }

  /** Returns false if an earlier attempt was committed, though its answer never came. */
  private boolean markAsWritten(Session session, Batch batch) throws SQLException {
    String writer = batch.writer();
    long last = session.number("SELECT batch FROM mishap_writer WHERE id = ?", writer);
    if (last >= batch.number()) {
      return false;
    }
    long now = System.currentTimeMillis();
    if (last == 0) {
      session.update("DELETE FROM mishap_writer WHERE seen < ?", now - FORGET_WRITERS_AFTER);
    }
    session.update(
        last == 0
            ? "INSERT INTO mishap_writer (batch, seen, id) VALUES (?, ?, ?)"
            : "UPDATE mishap_writer SET batch = ?, seen = ? WHERE id = ?",
        batch.number(),
        now,
        writer);
    return true;
  }

  private long releaseId(Session session) throws SQLException {
    String name = application.name();
    long id =
        session.number(
            "SELECT id FROM mishap_release WHERE application = ? AND name = ?",
            name,
            application.release());
    if (id == 0) {
      id = session.takeIds(1);
      session.update(
          "INSERT INTO mishap_release (id, application, name) VALUES (?, ?, ?)",
          id,
          name,
          application.release());
    }
    return id;
  }

  private Map<String, BugChange> findOrAddBugs(Session session, Batch batch, long release)
      throws SQLException {
    Map<String, BugChange.Before> stored = storedBugs(session, batch);
    int missing = batch.tallies().size() - stored.size();
    long nextId = missing == 0 ? 0 : session.takeIds(missing);
    Map<String, BugChange> changes = new LinkedHashMap<>();
    List<BugChange> added = new ArrayList<>();
    for (Map.Entry<String, Tally> tally : batch.tallies().entrySet()) {
      BugChange.Before before = stored.get(tally.getKey());
      BugChange change =
          new BugChange(
              tally.getKey(),
              tally.getValue(),
              before != null ? before : BugChange.Before.ofNewBug(nextId++),
              application.release(),
              release);
      changes.put(tally.getKey(), change);
      if (before == null) {
        added.add(change);
      }
    }
    session.insert(
        "mishap_bug",
        "id, application, fingerprint, fingerprint_version, type, code, state, status, first_seen,"
            + " last_seen, oldest, first_release, last_release, retention, other_bytes",
        added,
        bug ->
            new @Nullable Object[] {
              bug.id(),
              application.name(),
              bug.fingerprint(),
              application.fingerprintVersion(),
              bug.tally().type(),
              bug.tally().code(),
              bug.state().name(),
              bug.tally().status(),
              bug.tally().firstSeen(),
              bug.tally().lastSeen(),
              bug.tally().firstSeen(),
              application.release(),
              application.release(),
              application.retention().toMillis(),
              Removal.BUG_BYTES
            });
    return changes;
  }

  private Map<String, BugChange.Before> storedBugs(Session session, Batch batch)
      throws SQLException {
    Map<String, BugChange.Before> stored = new HashMap<>();
    for (List<String> part : Session.parts(List.copyOf(batch.tallies().keySet()), 500)) {
      List<Object> values = new ArrayList<>(part);
      values.add(application.name());
      session
          .query(
              "SELECT fingerprint, id, state, announced, resolved_at, resolved_id FROM mishap_bug"
                  + " WHERE fingerprint IN "
                  + Session.marks(part.size())
                  + " AND application = ?",
              row ->
                  Map.entry(
                      row.getString(1),
                      new BugChange.Before(
                          row.getLong(2),
                          Bug.State.valueOf(row.getString(3)),
                          row.getInt(4) != 0,
                          row.getLong(5),
                          row.getLong(6))),
              values.toArray())
          .forEach(entry -> stored.put(entry.getKey(), entry.getValue()));
    }
    return stored;
  }

  private void count(Session session, List<BugChange> bugs, long release) throws SQLException {
    session.updateEach(
        "UPDATE mishap_bug SET total = total + ?, row_bytes = row_bytes + ?, ports = ports | ?,"
            + " state = ?, announced = ?, place = COALESCE(?, place) WHERE id = ?",
        bugs,
        bug ->
            new @Nullable Object[] {
              bug.tally().total(),
              bug.rowBytes(),
              bug.tally().ports(),
              bug.state().name(),
              bug.announced() ? 1 : 0,
              bug.place(),
              bug.id()
            });
    // After an outage, a batch may be older than what other processes have written.
    session.updateEach(
        "UPDATE mishap_bug SET last_seen = ?, last_release = ?, status = ?"
            + " WHERE id = ? AND last_seen <= ?",
        bugs,
        bug -> {
          long seen = bug.tally().lastSeen();
          return new Object[] {seen, application.release(), bug.tally().status(), bug.id(), seen};
        });
    session.updateEach(
        "UPDATE mishap_bug SET first_seen = ?, first_release = ? WHERE id = ? AND first_seen > ?",
        bugs,
        bug -> {
          long seen = bug.tally().firstSeen();
          return new Object[] {seen, application.release(), bug.id(), seen};
        });
    session.updateEach(
        "INSERT INTO mishap_bug_release (bug, release_id, total, first_seen, last_seen)"
            + " VALUES (?, ?, ?, ?, ?)"
            + session.dialect().onConflict("bug, release_id")
            + "total = mishap_bug_release.total + ?, last_seen = ?",
        bugs,
        bug -> {
          long total = bug.tally().total();
          long seen = bug.tally().lastSeen();
          return new Object[] {
            bug.id(), release, total, bug.tally().firstSeen(), seen, total, seen
          };
        });
    List<Object[]> hours = new ArrayList<>();
    for (BugChange bug : bugs) {
      bug.tally().hours().forEach((hour, n) -> hours.add(new Object[] {bug.id(), hour, n, n}));
    }
    session.updateEach(
        "INSERT INTO mishap_bug_hour (bug, start_time, total) VALUES (?, ?, ?)"
            + session.dialect().onConflict("bug, start_time")
            + "total = mishap_bug_hour.total + ?",
        hours,
        values -> values);
  }

  /** An amended incident stays with its bug, and is not counted again. */
  private static void amend(Session session, Batch batch) throws SQLException {
    amend(session, Incidents.ROWS, List.copyOf(batch.amendedRows()));
    amend(
        session, Incidents.SAMPLES, batch.amendedSamples().stream().map(SampledRow::row).toList());
    for (SampledRow sample : batch.amendedSamples()) {
      Samples.amend(session, sample);
      session.update(
          "UPDATE mishap_bug SET ports = ports | ?"
              + " WHERE id = (SELECT bug FROM mishap_incident WHERE id = ?)",
          sample.row().port(),
          Ids.bytes(sample.row().id()));
    }
  }

  private static void amend(Session session, String table, List<Row> rows) throws SQLException {
    session.updateEach(
        "UPDATE "
            + table
            + " SET port = ?, origin = ?, status = ?, code = ?, user_name = COALESCE(?, user_name),"
            + " trace_id = COALESCE(?, trace_id) WHERE id = ?",
        rows,
        row ->
            new @Nullable Object[] {
              row.port(),
              row.origin(),
              row.status(),
              row.code(),
              row.user(),
              row.traceId(),
              Ids.bytes(row.id())
            });
  }

  private List<Long> addNews(Session session, List<BugChange> bugs) throws SQLException {
    List<BugChange> news = bugs.stream().filter(bug -> bug.news() != null).toList();
    long firstId = news.isEmpty() ? 0 : session.takeIds(news.size());
    List<Long> ids = new ArrayList<>();
    session.insert(
        "mishap_event",
        Events.COLUMNS,
        news,
        bug -> {
          long id = firstId + ids.size();
          ids.add(id);
          byte[] incident = Ids.bytes(bug.incidentId());
          return new @Nullable Object[] {
            id,
            bug.id(),
            requireNonNull(bug.news()).name(),
            Ids.millis(incident),
            application.release(),
            incident,
            null,
            application.hasWebhook() ? System.currentTimeMillis() : null,
            0
          };
        });
    return ids;
  }
}
