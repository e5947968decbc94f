package dev.mishap.inbox.internal.store;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.StoredIncident;
import dev.mishap.inbox.internal.backlog.Row;
import dev.mishap.inbox.internal.sql.Session;
import dev.mishap.inbox.internal.sql.Where;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and writes incidents' rows, in their own table or as the head of a sample. */
public final class Incidents {
  public static final String ROWS = "mishap_incident";
  public static final String SAMPLES = "mishap_sample";

  /** The columns that the two tables share. */
  static final String COLUMNS =
      "id, bug, release_id, port, origin, status, code, message, user_name, trace_id, upstream, bytes";

  /**
   * Names one bug as a range. Given "=", a planner may take the bug out of the order, and then walk
   * all incidents by id in search of a rare bug's.
   */
  static final String OF_ONE_BUG = "i.bug >= ? AND i.bug <= ?";

  /** A query, for the table {@code i} and its bug {@code b}. */
  public record Search(String table, Where where, @Nullable Bug bug, int limit) {}

  private Incidents() {}

  /** A sample can outlast its row, if the size cap has taken that. */
  public static Optional<StoredIncident> byId(Session session, String id) throws SQLException {
    Where where = Where.ALL.and("i.id = ?", Ids.parseOrNone(id));
    List<StoredIncident> found = find(session, new Search(ROWS, where, null, 1));
    return (found.isEmpty() ? find(session, new Search(SAMPLES, where, null, 1)) : found)
        .stream().findFirst();
  }

  public static List<StoredIncident> find(Session session, Search search) throws SQLException {
    Where where = search.where();
    Bug bug = search.bug();
    if (bug != null) {
      long id = Bugs.id(session, bug);
      where = where.and(OF_ONE_BUG, id, id);
    }
    return session.query(
        """
        SELECT i.id, b.application, r.name, b.fingerprint, i.port, i.origin, i.status, i.code, b.type,
          i.message, i.user_name, i.trace_id, i.upstream
        FROM %s i LEFT JOIN mishap_bug b ON b.id = i.bug LEFT JOIN mishap_release r ON r.id = i.release_id
        WHERE %s ORDER BY %s i.id DESC LIMIT %s"""
            .formatted(
                search.table(), where.sql(), bug == null ? "" : "i.bug DESC,", search.limit()),
        Incidents::read,
        where.values().toArray());
  }

  /** Returns the values for {@link #COLUMNS}. */
  static @Nullable Object[] values(Row row, long bug, long release, int bytes) {
    return new @Nullable Object[] {
      Ids.bytes(row.id()),
      bug,
      release,
      row.port(),
      row.origin(),
      row.status(),
      row.code(),
      row.message(),
      row.user(),
      row.traceId(),
      Ids.bytesOrNull(row.upstream()),
      bytes
    };
  }

  /** Estimates what a row takes on disk. */
  static int bytes(Session session, Row row) {
    return session.dialect().rowBytes()
        + bytes(row.origin())
        + bytes(row.message())
        + indexed(row.code())
        + indexed(row.user())
        + indexed(row.traceId())
        + indexed(row.upstream());
  }

  private static int bytes(String text) {
    int bytes = text.length();
    for (int i = 0; i < text.length(); i++) {
      bytes += text.charAt(i) < 0x80 ? 0 : 2;
    }
    return bytes;
  }

  /** The text is in the row and in an index, whose pages are not full. */
  private static int indexed(@Nullable String text) {
    return text == null ? 0 : 40 + 5 * bytes(text) / 2;
  }

  private static StoredIncident read(ResultSet row) throws SQLException {
    byte[] id = row.getBytes(1);
    return new StoredIncident(
        Ids.text(id),
        Instant.ofEpochMilli(Ids.millis(id)),
        row.getString(2),
        row.getString(3),
        row.getString(4),
        Bugs.ports(row.getInt(5)).iterator().next(),
        row.getString(6),
        row.getInt(7),
        row.getString(8),
        row.getString(9),
        row.getString(10),
        row.getString(11),
        row.getString(12),
        Ids.textOrNull(row.getBytes(13)));
  }
}
