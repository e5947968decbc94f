package dev.mishap.inbox;

import dev.mishap.Channel;
import dev.mishap.inbox.internal.backlog.Row;
import dev.mishap.inbox.internal.sql.Session;
import dev.mishap.inbox.internal.sql.Where;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * Says which bugs to list, and in what order. Each method returns a new query, and a bug must meet
 * all of its conditions. Immutable.
 *
 * <pre>{@code
 * inbox.bugs(BugQuery.all().newIn("1.4.0").serverErrors().mostFrequentFirst());
 * }</pre>
 */
public final class BugQuery {
  private static final String SERVER_ERROR = "b.status >= 500 OR b.announced = 1";

  private final Where where;
  private final String order;
  private final int offset;
  private final int limit;

  private BugQuery(Where where, String order, int offset, int limit) {
    this.where = where;
    this.order = order;
    this.offset = offset;
    this.limit = limit;
  }

  /** Returns the query for the 100 bugs that were seen last, of all applications and states. */
  public static BugQuery all() {
    return new BugQuery(Where.ALL, "b.last_seen", 0, 100);
  }

  /** Keeps the bugs of one application, by its {@code mishap.application.name}. */
  public BugQuery application(String name) {
    return and("b.application = ?", Row.cut(name));
  }

  /** Keeps the bugs with this fingerprint. Several applications may each have one. */
  public BugQuery fingerprint(String fingerprint) {
    return and("b.fingerprint = ?", fingerprint);
  }

  /** Keeps the bugs that are in one of these states. */
  public BugQuery state(Bug.State state, Bug.State... more) {
    Object[] names = Stream.concat(Stream.of(state), Stream.of(more)).map(Enum::name).toArray();
    return and("b.state IN " + Session.marks(names.length), names);
  }

  /** Keeps the bugs that have occurred on this kind of channel. */
  public BugQuery port(Channel.Kind port) {
    return and("(b.ports & ?) <> 0", Row.bit(port));
  }

  /** Keeps the bugs that have occurred in this release. */
  public BugQuery release(String version) {
    return and(
        "EXISTS (SELECT 1 FROM mishap_bug_release c JOIN mishap_release r ON r.id = c.release_id"
            + " WHERE c.bug = b.id AND r.name = ?)",
        Row.cut(version));
  }

  /** Keeps the bugs that first occurred in this release. */
  public BugQuery newIn(String version) {
    return and("b.first_release = ?", Row.cut(version));
  }

  /**
   * Keeps the bugs that first occurred in their application's release of these.
   *
   * @param versions by application. The bugs of any other application are left out.
   * @param withoutVersion for an empty version, keeps the bugs that first occurred after this time
   */
  public BugQuery newIn(Map<String, String> versions, Instant withoutVersion) {
    StringJoiner any = new StringJoiner(" OR ").add("1 = 0");
    List<Object> values = new ArrayList<>();
    versions.forEach(
        (application, version) -> {
          any.add(
              "(b.application = ? AND "
                  + (version.isEmpty() ? "b.first_seen > ?)" : "b.first_release = ?)"));
          values.add(Row.cut(application));
          values.add(version.isEmpty() ? withoutVersion.toEpochMilli() : Row.cut(version));
        });
    return and(any.toString(), values.toArray());
  }

  /** Keeps the bugs with this error code. */
  public BugQuery code(String code) {
    return and("b.code = ?", Row.cut(code));
  }

  /** Keeps the bugs whose status is 500 or more, or that have had an incident at ERROR. */
  public BugQuery serverErrors() {
    return and(SERVER_ERROR);
  }

  /** Keeps the bugs that {@link #serverErrors} leaves out, such as a 404. */
  public BugQuery clientErrors() {
    return and("NOT (" + SERVER_ERROR + ")");
  }

  /** Keeps the bugs that have occurred at this time or later. */
  public BugQuery seenSince(Instant time) {
    return and("b.last_seen >= ?", time.toEpochMilli());
  }

  /** Keeps the bugs that have each word in their type, code or place, or in a sample's summary. */
  public BugQuery text(String words) {
    String condition =
        Where.contains("b.type", "b.code", "b.place")
            + " OR EXISTS (SELECT 1 FROM mishap_sample s WHERE s.bug = b.id AND ("
            + Where.contains("s.message", "s.origin")
            + "))";
    return new BugQuery(where.andEachWord(condition, words), order, offset, limit);
  }

  /** Orders by the count. */
  public BugQuery mostFrequentFirst() {
    return new BugQuery(where, "b.total", offset, limit);
  }

  /** Orders by when the bugs first occurred. */
  public BugQuery newestFirst() {
    return new BugQuery(where, "b.first_seen", offset, limit);
  }

  /** Puts the server errors first, and keeps the order that was chosen so far within each part. */
  public BugQuery serverErrorsFirst() {
    return new BugQuery(
        where, "CASE WHEN " + SERVER_ERROR + " THEN 0 ELSE 1 END, " + order, offset, limit);
  }

  /**
   * Chooses a part of the list.
   *
   * @param offset how many bugs to skip
   * @param limit how many to return at most, from 1 to 10,000
   */
  public BugQuery page(int offset, int limit) {
    if (offset < 0) {
      throw new IllegalArgumentException("The offset must not be negative, but is " + offset);
    }
    return new BugQuery(where, order, offset, IncidentQuery.checkLimit(limit));
  }

  private BugQuery and(String condition, Object... values) {
    return new BugQuery(where.and(condition, values), order, offset, limit);
  }

  Where where() {
    return where;
  }

  String order() {
    return order;
  }

  int offset() {
    return offset;
  }

  int limit() {
    return limit;
  }
}
