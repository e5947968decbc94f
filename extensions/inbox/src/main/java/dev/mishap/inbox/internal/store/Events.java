package dev.mishap.inbox.internal.store;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.internal.backlog.Row;
import dev.mishap.inbox.internal.sql.Session;
import dev.mishap.inbox.internal.sql.Where;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Reads and writes the bugs' histories, which are also the webhook's queue. */
public final class Events {
  static final String COLUMNS =
      "id, bug, kind, happened, release_name, incident, actor, due, attempts";

  /**
   * An event that the webhook is still to be told of.
   *
   * @param due the time of the next attempt, by the system's clock
   */
  public record Untold(long id, long due, int attempts) {}

  private Events() {}

  /** Changes a bug's state, and records that. Returns false if the bug is gone. */
  public static boolean change(
      Session session, Bug bug, BugEvent.Kind kind, Bug.State state, String by, long now)
      throws SQLException {
    long bugId = Bugs.id(session, bug);
    // Resolving again is a change, as it takes in the releases that have been seen since.
    String unchanged = "SELECT COUNT(*) FROM mishap_bug WHERE id = ? AND state = ?";
    if (state != Bug.State.RESOLVED && session.number(unchanged, bugId, state.name()) > 0) {
      return true;
    }
    long id = add(session, bugId, kind, by, now);
    return session.update(
            "UPDATE mishap_bug SET state = ?, resolved_at = ?, resolved_id = ? WHERE id = ?",
            state.name(),
            now,
            id,
            bugId)
        > 0;
  }

  /** Records what a person has done, and returns the event's id, or 0 if the bug is gone. */
  public static long add(Session session, Bug bug, BugEvent.Kind kind, String by, long now)
      throws SQLException {
    return add(session, Bugs.id(session, bug), kind, by, now);
  }

  private static long add(Session session, long bugId, BugEvent.Kind kind, String by, long now)
      throws SQLException {
    if (bugId == 0) {
      return 0;
    }
    long id = session.takeIds(1);
    session.update(
        "INSERT INTO mishap_event (" + COLUMNS + ") VALUES (?, ?, ?, ?, NULL, NULL, ?, NULL, 0)",
        id,
        bugId,
        kind.name(),
        now,
        Row.cut(by));
    return id;
  }

  public static List<BugEvent> history(Session session, Bug bug) throws SQLException {
    long id = Bugs.id(session, bug);
    return read(session, id, "bug", id);
  }

  /** Returns an event, unless its bug has since been muted or deleted. */
  public static Optional<BugEvent> toAnnounce(Session session, long id) throws SQLException {
    long bug = session.number("SELECT bug FROM mishap_event WHERE id = ?", id);
    return read(session, bug, "id", id).stream()
        .filter(event -> event.bug().state() != Bug.State.MUTED)
        .findFirst();
  }

  /** Returns the application's event whose next attempt comes first. */
  public static Optional<Untold> nextUntold(Session session, String application)
      throws SQLException {
    return session
        .query(
            "SELECT e.id, e.due, e.attempts FROM mishap_event e JOIN mishap_bug b ON b.id = e.bug"
                + " WHERE e.due IS NOT NULL AND b.application = ? ORDER BY e.due, e.id LIMIT 1",
            row -> new Untold(row.getLong(1), row.getLong(2), row.getInt(3)),
            application)
        .stream()
        .findFirst();
  }

  /** Keeps other processes off an event until a time. Returns false if one of them was quicker. */
  public static boolean claim(Session session, Untold event, long until) throws SQLException {
    return session.update(
            "UPDATE mishap_event SET due = ?, attempts = attempts + 1"
                + " WHERE id = ? AND attempts = ? AND due IS NOT NULL",
            until,
            event.id(),
            event.attempts())
        > 0;
  }

  /** Sets the time of the next attempt. With 0 there is none. */
  public static int reschedule(Session session, long id, long due) throws SQLException {
    return session.update(
        "UPDATE mishap_event SET due = ? WHERE id = ?", due == 0 ? null : due, id);
  }

  private static List<BugEvent> read(Session session, long bugId, String column, long value)
      throws SQLException {
    List<Bug> bug = Bugs.find(session, Where.ALL.and("b.id = ?", bugId), "b.id", 0, 1);
    if (bug.isEmpty()) {
      return List.of();
    }
    return session.query(
        "SELECT kind, happened, release_name, incident, actor FROM mishap_event WHERE "
            + column
            + " = ? ORDER BY id",
        row ->
            new BugEvent(
                BugEvent.Kind.valueOf(row.getString(1)),
                Instant.ofEpochMilli(row.getLong(2)),
                bug.get(0),
                row.getString(3),
                Ids.textOrNull(row.getBytes(4)),
                row.getString(5)),
        value);
  }
}
