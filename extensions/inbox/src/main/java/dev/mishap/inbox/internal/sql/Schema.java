package dev.mishap.inbox.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Brings a database up to this version's schema. */
final class Schema {
  static final int VERSION = 1;

  private static final int ATTEMPTS = 8;

  private Schema() {}

  /** Returns the version of the database's schema, which is 0 if it has none. */
  static int version(Session session) throws SQLException {
    try {
      return (int) session.number("SELECT version FROM mishap_inbox");
    } catch (SQLException e) {
      if (session.dialect().isMissingTable(e)) {
        return 0;
      }
      throw e;
    }
  }

  /** Applies the scripts that a database of this version lacks. */
  static void update(Session session, int found) throws SQLException {
    for (int version = found, attempt = 1; isOlder(version); version = version(session)) {
      try {
        apply(session, version + 1);
      } catch (SQLException e) {
        // Of several processes that start at once, one succeeds, and the others then find its work.
        if (attempt++ == ATTEMPTS) {
          throw e;
        }
        LockSupport.parkNanos(
            TimeUnit.MILLISECONDS.toNanos(ThreadLocalRandom.current().nextInt(10, 20 * attempt)));
      }
    }
  }

  /** Throws if the schema is newer than this code, which must then leave it alone. */
  static boolean isOlder(int version) throws SQLException {
    if (version > VERSION) {
      throw new SQLException(
          "Its schema has version "
              + version
              + ", but this mishap-inbox knows only version "
              + VERSION
              + ", and leaves it untouched. Upgrade Mishap, or name another database");
    }
    return version < VERSION;
  }

  private static void apply(Session session, int version) throws SQLException {
    session.dialect().beforeCreating(session);
    String script = script(session.dialect(), version);
    Database.transaction(
        session,
        same -> {
          for (String statement : script.replaceAll("(?m)^\\s*--.*", "").split(";", -1)) {
            if (!statement.isBlank()) {
              session.execute(statement.strip());
            }
          }
          return true;
        });
  }

  private static String script(Dialect dialect, int version) throws SQLException {
    String folder = dialect.name().toLowerCase(Locale.ROOT);
    String name = "/dev/mishap/inbox/schema/" + folder + "/V" + version + "__inbox.sql";
    try (InputStream in = requireNonNull(Schema.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new SQLException("Cannot read " + name, e);
    }
  }
}
