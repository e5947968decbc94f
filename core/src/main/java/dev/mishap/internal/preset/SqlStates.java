package dev.mishap.internal.preset;

import static dev.mishap.internal.preset.DatabasePreset.CONTENTION;
import static dev.mishap.internal.preset.DatabasePreset.DUPLICATE;
import static dev.mishap.internal.preset.DatabasePreset.UNAVAILABLE;

import dev.mishap.port.CauseChain;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads an SQLSTATE, and the vendor's code where a database has one state for many failures. */
final class SqlStates {
  private static final Set<String> JDBC = Set.of("java.sql.SQLException");
  private static final Set<String> R2DBC = Set.of("io.r2dbc.spi.R2dbcException");

  private SqlStates() {}

  /**
   * Returns null for any but JDBC's and R2DBC's exceptions, which it knows by name.
   *
   * @param byFramework whether a framework was getting a connection or ending a transaction
   */
  static @Nullable PresetRow find(Throwable failure, boolean byFramework) {
    boolean jdbc = CauseChain.isA(failure, JDBC);
    if (!jdbc && !CauseChain.isA(failure, R2DBC)) {
      return null;
    }
    String state = ask(failure, jdbc ? "getSQLState" : "getSqlState");
    return switch (state + "/" + ask(failure, "getErrorCode")) {
      // A closed connection. If the application closed it, an outage would block a queue for ever.
      case "08003/0", "08000/1220" -> byFramework ? UNAVAILABLE : null;
      case "null/0" -> byFramework || isPoolTimeout(failure, state) ? UNAVAILABLE : null;
      // MySQL and MariaDB; Oracle; SQL Server
      case "23000/1062", "23000/1586", "23000/1", "23000/2601", "23000/2627" -> DUPLICATE;
      // MySQL's and MariaDB's lock time-out and snapshot conflict; H2's; Oracle's
      case "HY000/1205", "HY000/1020", "HYT00/50200", "90131/90131", "61000/60", "72000/8177" ->
          CONTENTION;
      // MySQL's and MariaDB's limits for a user's connections, and a killed connection
      case "42000/1203", "42000/1226", "70100/1927" -> UNAVAILABLE;
      // A statement that is too large or malformed is no outage, though the state says so.
      case "08S01/1153", "08000/1153", "08P01/0" -> null;
      default -> isPoolTimeout(failure, state) ? UNAVAILABLE : byState(state);
    };
  }

  private static @Nullable PresetRow byState(String state) {
    return switch (state) {
      case "23505" -> DUPLICATE;
      case "40001", "40P01", "55P03" -> CONTENTION;
      // PostgreSQL is full, stopping or starting; H2's server is gone
      case "53300", "57P01", "57P02", "57P03", "57P05", "90067", "90098", "90121" -> UNAVAILABLE;
      default -> state.startsWith("08") && !state.equals("08003") ? UNAVAILABLE : null;
    };
  }

  /**
   * Hikari throws the first kind, with the last failure to connect as its cause, and DBCP the
   * second. MariaDB's driver also uses the first class for each state that it does not know.
   */
  private static boolean isPoolTimeout(Throwable failure, String state) {
    Throwable cause = failure.getCause();
    return CauseChain.isA(failure, Set.of("java.sql.SQLTransientConnectionException"))
        ? state.equals("null") || (cause != null && CauseChain.isA(cause, JDBC))
        : state.equals("null") && cause instanceof NoSuchElementException;
  }

  private static String ask(Throwable failure, String getter) {
    try {
      return String.valueOf(failure.getClass().getMethod(getter).invoke(failure));
    } catch (ReflectiveOperationException unreadable) {
      return "";
    }
  }
}
