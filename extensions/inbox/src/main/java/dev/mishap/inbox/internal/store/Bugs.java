package dev.mishap.inbox.internal.store;

import dev.mishap.Channel;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.ReleaseCount;
import dev.mishap.inbox.internal.backlog.Row;
import dev.mishap.inbox.internal.sql.Session;
import dev.mishap.inbox.internal.sql.Where;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Reads bugs and their counts. No statement here touches the table of incidents. */
public final class Bugs {
  /** A bug has no copy of any message, so what is erased or expires leaves none behind. */
  private static final String FIND =
      """
      SELECT b.*,
        (SELECT message FROM mishap_sample s WHERE s.bug = b.id ORDER BY s.id DESC LIMIT 1) AS message,
        (SELECT origin FROM mishap_sample s WHERE s.bug = b.id ORDER BY s.id DESC LIMIT 1) AS origin
      FROM (SELECT * FROM mishap_bug b WHERE %1$s ORDER BY %2$s DESC, b.id DESC LIMIT %3$s OFFSET %4$s) b
      ORDER BY %2$s DESC, b.id DESC""";

  private Bugs() {}

  /** Lists bugs in an order whose last part falls. */
  public static List<Bug> find(Session session, Where where, String order, int offset, int limit)
      throws SQLException {
    return session.query(
        FIND.formatted(where.sql(), order, limit, offset), Bugs::read, where.values().toArray());
  }

  public static long count(Session session, Where where) throws SQLException {
    return session.number(
        "SELECT COUNT(*) FROM mishap_bug b WHERE " + where.sql(), where.values().toArray());
  }

  public static Map<Bug, Map<Instant, Long>> countsByHour(
      Session session, List<Bug> bugs, Instant since) throws SQLException {
    Map<Bug, Map<Instant, Long>> counts = new LinkedHashMap<>();
    for (Bug bug : bugs) {
      counts.put(bug, new TreeMap<>());
    }
    for (List<Bug> part : Session.parts(bugs, 500)) {
      Map<List<String>, Map<Instant, Long>> byName = new HashMap<>();
      part.forEach(
          bug -> byName.put(List.of(bug.application(), bug.fingerprint()), counts.get(bug)));
      List<Object> values = new ArrayList<>(part.stream().map(Bug::fingerprint).toList());
      values.add(since.toEpochMilli());
      session.query(
          "SELECT b.application, b.fingerprint, h.start_time, h.total FROM mishap_bug b"
              + " JOIN mishap_bug_hour h ON h.bug = b.id WHERE b.fingerprint IN "
              + Session.marks(part.size())
              + " AND h.start_time >= ?",
          row -> {
            // Another application may have a bug with one of the fingerprints.
            Map<Instant, Long> own = byName.get(List.of(row.getString(1), row.getString(2)));
            if (own != null) {
              own.put(Instant.ofEpochMilli(row.getLong(3)), row.getLong(4));
            }
            return true;
          },
          values.toArray());
    }
    return counts;
  }

  public static List<ReleaseCount> countsByRelease(Session session, Bug bug) throws SQLException {
    return session.query(
        "SELECT r.name, c.total, c.first_seen, c.last_seen FROM mishap_bug_release c"
            + " JOIN mishap_release r ON r.id = c.release_id WHERE c.bug = ? ORDER BY r.id",
        row ->
            new ReleaseCount(
                row.getString(1),
                row.getLong(2),
                Instant.ofEpochMilli(row.getLong(3)),
                Instant.ofEpochMilli(row.getLong(4))),
        id(session, bug));
  }

  public static Map<String, List<String>> releases(Session session) throws SQLException {
    Map<String, List<String>> releases = new LinkedHashMap<>();
    for (Map.Entry<String, String> release :
        session.query(
            "SELECT application, name FROM mishap_release ORDER BY application, id DESC",
            row -> Map.entry(row.getString(1), row.getString(2)))) {
      releases.computeIfAbsent(release.getKey(), name -> new ArrayList<>()).add(release.getValue());
    }
    return releases;
  }

  /** Returns the number by which other tables refer to a bug, or 0 if it is gone. */
  static long id(Session session, Bug bug) throws SQLException {
    return id(session, bug.application(), bug.fingerprint());
  }

  static long id(Session session, String application, String fingerprint) throws SQLException {
    return session.number(
        "SELECT id FROM mishap_bug WHERE fingerprint = ? AND application = ?",
        fingerprint,
        application);
  }

  static Set<Channel.Kind> ports(int bits) {
    Set<Channel.Kind> ports = EnumSet.noneOf(Channel.Kind.class);
    Row.PORTS.stream().filter(port -> (bits & Row.bit(port)) != 0).forEach(ports::add);
    return Collections.unmodifiableSet(ports);
  }

  private static Bug read(ResultSet row) throws SQLException {
    return new Bug(
        row.getString("application"),
        row.getString("fingerprint"),
        row.getString("type"),
        row.getString("code"),
        Objects.toString(row.getString("message"), ""),
        Objects.toString(row.getString("origin"), ""),
        row.getString("place"),
        ports(row.getInt("ports")),
        row.getInt("status"),
        row.getInt("status") >= 500 || row.getInt("announced") != 0,
        Bug.State.valueOf(row.getString("state")),
        row.getLong("total"),
        Instant.ofEpochMilli(row.getLong("first_seen")),
        Instant.ofEpochMilli(row.getLong("last_seen")),
        row.getString("first_release"),
        row.getString("last_release"));
  }
}
