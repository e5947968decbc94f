package dev.mishap.inbox.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** All that differs between the databases, but for their schemas and SQLite's file. */
public enum Dialect {
  SQLITE(100) {
    @Override
    void prepare(Session session) throws SQLException {
      session.execute("PRAGMA busy_timeout = 5000");
      session.execute("PRAGMA synchronous = NORMAL");
      session.execute("PRAGMA journal_size_limit = 8388608");
      // Without this, what is pruned would stay readable in the file.
      session.execute("PRAGMA secure_delete = ON");
    }

    @Override
    void beforeCreating(Session session) throws SQLException {
      // The mode is a property of the file, so a file that has other tables keeps its own.
      if (session.number("SELECT COUNT(*) FROM sqlite_master") == 0) {
        session.execute("PRAGMA auto_vacuum = INCREMENTAL");
        session.execute("PRAGMA journal_mode = WAL");
      }
    }

    @Override
    public boolean giveBackRoom(Session session, long spareBytes) throws SQLException {
      long free = session.number("PRAGMA freelist_count");
      if (free * session.number("PRAGMA page_size") <= spareBytes) {
        return false;
      }
      // Only this way of running it makes the driver go on past the first page.
      try (Statement statement = session.connection().createStatement()) {
        statement.executeUpdate("PRAGMA incremental_vacuum(500)");
      }
      return session.number("PRAGMA freelist_count") < free;
    }

    @Override
    public void afterErasing(Session session) throws SQLException {
      // Pages that were split or merged still have copies of rows, until the file is rewritten.
      if (session.number("SELECT COUNT(*) FROM sqlite_master WHERE tbl_name NOT LIKE 'mishap%'")
          == 0) {
        session.execute("VACUUM");
      }
      session.execute("PRAGMA wal_checkpoint(TRUNCATE)");
    }

    @Override
    boolean isMissingTable(SQLException e) {
      return e.getErrorCode() == 1;
    }
  },

  POSTGRESQL(300) {
    @Override
    void prepare(Session session) throws SQLException {
      String encoding = session.query("SHOW server_encoding", row -> row.getString(1)).get(0);
      if (!List.of("UTF8", "SQL_ASCII").contains(encoding)) {
        session.keepToAscii();
      }
    }

    @Override
    void begin(Session session) throws SQLException {
      session.execute(
          "SET TRANSACTION ISOLATION LEVEL READ COMMITTED;"
              + " SET LOCAL lock_timeout = '5s';"
              + " SET LOCAL idle_in_transaction_session_timeout = '10s'");
    }

    @Override
    boolean isMissingTable(SQLException e) {
      return "42P01".equals(e.getSQLState());
    }
  },

  MYSQL(330) {
    @Override
    void begin(Session session) throws SQLException {
      session.execute("SET @mishap_wait = @@session.wait_timeout, SESSION wait_timeout = 10");
    }

    @Override
    void end(Session session) throws SQLException {
      session.execute("SET SESSION wait_timeout = @mishap_wait");
    }

    @Override
    boolean isMissingTable(SQLException e) {
      return "42S02".equals(e.getSQLState());
    }

    @Override
    public String onConflict(String key) {
      return " ON DUPLICATE KEY UPDATE ";
    }
  };

  private final int rowBytes;

  Dialect(int rowBytes) {
    this.rowBytes = rowBytes;
  }

  static Dialect of(Connection connection) throws SQLException {
    String product = connection.getMetaData().getDatabaseProductName();
    return switch (product.toLowerCase(Locale.ROOT)) {
      case "sqlite" -> SQLITE;
      case "postgresql" -> POSTGRESQL;
      case "mysql", "mariadb" -> MYSQL;
      default ->
          throw new SQLException(
              "It is " + product + ", but the inbox needs SQLite, PostgreSQL, MySQL or MariaDB");
    };
  }

  /** Returns the driver's properties for a URL. Most drivers would wait for ever without them. */
  static Map<String, String> driverDefaults(String url) {
    if (url.contains(":postgresql:")) {
      return Map.of("socketTimeout", "10", "ApplicationName", "mishap-inbox");
    }
    if (url.contains(":mysql:") || url.contains(":mariadb:")) {
      return Map.of("connectTimeout", "10000", "socketTimeout", "10000");
    }
    return url.contains(":sqlite:") ? Map.of("jdbc.get_generated_keys", "false") : Map.of();
  }

  /** Returns about what an incident's row and its index entries take on disk, but for its texts. */
  public int rowBytes() {
    return rowBytes;
  }

  /** Returns the words between an INSERT and the assignments that apply if its key is taken. */
  public String onConflict(String key) {
    return " ON CONFLICT (" + key + ") DO UPDATE SET ";
  }

  /** Removes the copies of erased rows, as far as a client can. */
  public void afterErasing(Session session) throws SQLException {}

  /** Takes a step in shrinking the files, if more than this is unused. False if it took none. */
  public boolean giveBackRoom(Session session, long spareBytes) throws SQLException {
    return false;
  }

  /** Sets up a connection that has just been opened. */
  void prepare(Session session) throws SQLException {}

  void beforeCreating(Session session) throws SQLException {}

  /**
   * Starts a transaction that the server ends if this process freezes or is cut off. It would
   * otherwise hold up the writers of all other processes.
   */
  void begin(Session session) throws SQLException {}

  /** Undoes {@link #begin}, as the connection may go back to the application's pool. */
  void end(Session session) throws SQLException {}

  abstract boolean isMissingTable(SQLException e);
}
