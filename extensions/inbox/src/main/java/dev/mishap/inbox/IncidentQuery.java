package dev.mishap.inbox;

import dev.mishap.inbox.internal.backlog.Row;
import dev.mishap.inbox.internal.sql.Session;
import dev.mishap.inbox.internal.sql.Where;
import dev.mishap.inbox.internal.store.Ids;
import dev.mishap.inbox.internal.store.Incidents;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which incidents to list. They come newest first. Each method returns a new query, and an
 * incident must meet all of its conditions. Immutable.
 *
 * <pre>{@code
 * inbox.incidents(IncidentQuery.all().user("ada").code("ORDER.NOT_FOUND"));
 * }</pre>
 */
public final class IncidentQuery {
  private static final int MOST = 10_000;

  private final Where where;
  private final @Nullable Bug bug;
  private final boolean sampled;
  private final int limit;

  private IncidentQuery(Where where, @Nullable Bug bug, boolean sampled, int limit) {
    this.where = where;
    this.bug = bug;
    this.sampled = sampled;
    this.limit = limit;
  }

  /** Returns the query for the latest 100 incidents of all applications. */
  public static IncidentQuery all() {
    return new IncidentQuery(Where.ALL, null, false, 100);
  }

  /** Keeps the incidents of one bug. Of two calls the later wins. */
  public IncidentQuery bug(Bug bug) {
    return new IncidentQuery(where, bug, sampled, limit);
  }

  /** Keeps the incidents of one application, by its {@code mishap.application.name}. */
  public IncidentQuery application(String name) {
    return with(where.and("b.application = ?", Row.cut(name)));
  }

  /** Keeps the incidents of one distributed trace. */
  public IncidentQuery traceId(String traceId) {
    String exact = traceId.strip();
    return with(where.and("i.trace_id IN (?, ?)", exact, exact.toLowerCase(Locale.ROOT)));
  }

  /** Keeps the incidents that the one with this id has caused in the services that called it. */
  public IncidentQuery upstreamIncident(String id) {
    return with(where.and("i.upstream = ?", Ids.parseOrNone(id)));
  }

  /** Keeps the incidents with this error code. */
  public IncidentQuery code(String code) {
    return with(where.and("i.code = ?", Row.cut(code)));
  }

  /** Keeps the incidents of the user with exactly this name. */
  public IncidentQuery user(String name) {
    return with(where.and("i.user_name = ?", Row.cut(name)));
  }

  /**
   * Keeps the incidents that have each word in their message, origin, type or code. No index helps
   * with this, so a rare word makes the database read all rows that meet the other conditions. Case
   * is ignored, but on SQLite only for ASCII letters.
   */
  public IncidentQuery text(String words) {
    return with(
        where.andEachWord(Where.contains("i.message", "i.origin", "b.type", "i.code"), words));
  }

  /**
   * Keeps the incidents whose id ends with these digits. The database reads all ids for this.
   *
   * @param digits from 2 to 32 hex digits, without dashes
   */
  public IncidentQuery idEndsWith(String digits) {
    if (!digits.matches("\\p{XDigit}{2,32}")) {
      throw new IllegalArgumentException("An id's end must be 2 to 32 hex digits");
    }
    // Only whole bytes can be compared, so an odd digit stands for the 16 bytes that end with it.
    Object[] ends =
        (digits.length() % 2 == 0
                ? Stream.of("")
                : Stream.of("0123456789abcdef".split("", -1)).limit(16))
            .map(first -> HexFormat.of().parseHex(first + digits))
            .toArray();
    int from = 17 - (digits.length() + 1) / 2;
    return with(where.and("SUBSTR(i.id, " + from + ") IN " + Session.marks(ends.length), ends));
  }

  /**
   * Keeps the incidents whose id begins with these digits.
   *
   * @param digits up to 32 hex digits, without dashes
   */
  public IncidentQuery idStartsWith(String digits) {
    if (!digits.matches("\\p{XDigit}{0,32}")) {
      throw new IllegalArgumentException("An id's start must be up to 32 hex digits");
    }
    int rest = 32 - digits.length();
    HexFormat hex = HexFormat.of();
    return with(
        where.and(
            "i.id >= ? AND i.id <= ?",
            hex.parseHex(digits + "0".repeat(rest)),
            hex.parseHex(digits + "f".repeat(rest))));
  }

  /** Keeps the incidents from this time on. */
  public IncidentQuery since(Instant time) {
    return with(where.and("i.id >= ?", Ids.first(time.toEpochMilli())));
  }

  /** Keeps the incidents that come after this one in the list, for the next page. */
  public IncidentQuery olderThan(String id) {
    return with(where.and("i.id < ?", Ids.parseOrNone(id)));
  }

  /** Keeps the incidents that have a sample of their own. */
  public IncidentQuery sampled() {
    return new IncidentQuery(where, bug, true, limit);
  }

  /**
   * Sets how many to return at most.
   *
   * @param limit from 1 to 10,000
   */
  public IncidentQuery limit(int limit) {
    return new IncidentQuery(where, bug, sampled, checkLimit(limit));
  }

  static int checkLimit(int limit) {
    if (limit < 1 || limit > MOST) {
      throw new IllegalArgumentException("The limit must be from 1 to 10,000, but is " + limit);
    }
    return limit;
  }

  private IncidentQuery with(Where narrower) {
    return new IncidentQuery(narrower, bug, sampled, limit);
  }

  Incidents.Search search() {
    return new Incidents.Search(sampled ? Incidents.SAMPLES : Incidents.ROWS, where, bug, limit);
  }
}
