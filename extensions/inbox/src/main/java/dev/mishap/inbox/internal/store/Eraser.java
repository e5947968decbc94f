package dev.mishap.inbox.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.inbox.internal.backlog.Row;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.sql.Session;
import dev.mishap.inbox.internal.sql.Where;
import java.net.URLEncoder;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Deletes the incidents that hold a person's data. If it is cut off, it can be run again. */
public final class Eraser {
  private static final List<String> TABLES = List.of(Incidents.ROWS, Incidents.SAMPLES);

  /** Few enough to hold that many samples in memory, and to read within a statement's time. */
  private static final int SAMPLES_AT_ONCE = 50;

  private static final int ROWS_AT_ONCE = 10_000;

  private Eraser() {}

  public static long eraseUser(Database database, String name) throws SQLException {
    String user = Row.cut(name);
    long erased = 0;
    // Only the user's own incidents lead to these, so they must go first.
    for (String own : TABLES) {
      String ofUser = " FROM " + own + " WHERE user_name = ?)";
      erased += erase(database, "user_name IS NULL AND id IN (SELECT upstream" + ofUser, user);
      erased +=
          erase(database, "user_name IS NULL AND trace_id IN (SELECT trace_id" + ofUser, user);
    }
    erased += erase(database, "user_name = ?", user);
    return finish(database, erased, Where.ALL.and("actor = ?", user));
  }

  /** Compares in Java, as a sample is compressed, and databases differ on upper and lower case. */
  public static long eraseText(Database database, String text) throws SQLException {
    String inUrl = URLEncoder.encode(text, UTF_8);
    String inJson = text.replace("\\", "\\\\").replace("\"", "\\\"").replace("<", "\\u003c");
    List<String> forms =
        Stream.of(text, inJson, inUrl, inUrl.replace("+", "%20"))
            .map(form -> form.toLowerCase(Locale.ROOT))
            .distinct()
            .toList();
    long erased =
        scan(
            database,
            "SELECT id, data FROM mishap_sample",
            SAMPLES_AT_ONCE,
            row -> has(Samples.unpack(row.getBytes(2)), forms));
    erased +=
        scan(
            database,
            "SELECT id, origin, message, user_name FROM mishap_incident",
            ROWS_AT_ONCE,
            row -> has(texts(row), forms));
    return finish(database, erased, Where.ALL.andText(Where.contains("actor"), text));
  }

  private static long erase(Database database, String condition, String user) throws SQLException {
    long erased = 0;
    for (String table : TABLES) {
      String next = "SELECT id FROM " + table + " WHERE " + condition + " LIMIT " + Removal.STEP;
      List<byte[]> ids;
      do {
        ids = database.read(session -> session.query(next, row -> row.getBytes(1), user));
        erased += delete(database, ids);
      } while (ids.size() == Removal.STEP);
    }
    return erased;
  }

  private static long scan(
      Database database, String select, int atOnce, Session.RowReader<Boolean> test)
      throws SQLException {
    long erased = 0;
    byte[] last = new byte[16];
    while (true) {
      Object after = last;
      List<Map.Entry<byte[], Boolean>> rows =
          database.read(
              session ->
                  session.query(
                      select + " WHERE id > ? ORDER BY id LIMIT " + atOnce,
                      row -> Map.entry(row.getBytes(1), test.read(row)),
                      after));
      erased +=
          delete(
              database, rows.stream().filter(Map.Entry::getValue).map(Map.Entry::getKey).toList());
      if (rows.size() < atOnce) {
        return erased;
      }
      last = rows.get(atOnce - 1).getKey();
    }
  }

  private static int delete(Database database, List<byte[]> ids) throws SQLException {
    for (List<byte[]> part : Session.parts(ids, Removal.STEP)) {
      database.writeStep(session -> Removal.deleteIncidents(session, part));
    }
    return ids.size();
  }

  /** Takes the person out of the histories, and removes what copies the database has left. */
  private static long finish(Database database, long erased, Where actors) throws SQLException {
    String forget = "UPDATE mishap_event SET actor = NULL WHERE " + actors.sql();
    int events = database.write(session -> session.update(forget, actors.values().toArray()));
    return database.read(
        session -> {
          if (erased + events > 0) {
            session.dialect().afterErasing(session);
          }
          return erased;
        });
  }

  private static String texts(ResultSet row) throws SQLException {
    String user = row.getString(4);
    return row.getString(2) + "\n" + row.getString(3) + "\n" + (user == null ? "" : user);
  }

  private static boolean has(String text, List<String> forms) {
    String lower = text.toLowerCase(Locale.ROOT);
    return forms.stream().anyMatch(lower::contains);
  }
}
