package com.example.inbox;

import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LocalMariaDb;
import dev.mishap.testing.LocalPostgres;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A real database of one kind. Each is started once, and gives each test an empty database. */
abstract class Server implements AutoCloseable {
  private static final Map<String, Server> STARTED = new ConcurrentHashMap<>();
  static final AtomicInteger NAMES = new AtomicInteger();

  /** Returns SQLite, and in CI the servers too. */
  static List<String> kinds() {
    List<String> kinds = new ArrayList<>(List.of("sqlite"));
    if (System.getProperty("postgresql.bin") != null) {
      kinds.addAll(List.of("postgresql", "mariadb"));
    }
    if (System.getProperty("mysql.server") != null) {
      kinds.add("mysql");
    }
    return kinds;
  }

  static synchronized Server of(String kind) throws Exception {
    if (!STARTED.containsKey(kind)) {
      Server server =
          switch (kind) {
            case "sqlite" -> new Sqlite();
            case "postgresql" -> new Postgres();
            case "mariadb" -> new MySql(kind, new LocalMariaDb());
            default -> new MySql(kind, LocalMariaDb.mysql(System.getProperty("mysql.server")));
          };
      STARTED.put(kind, server);
      Runtime.getRuntime().addShutdownHook(new Thread(server::closeAtExit));
    }
    return STARTED.get(kind);
  }

  /** Returns the URL of a new, empty database. */
  abstract String create() throws Exception;

  /** Returns a URL of the same database that refuses writes. */
  abstract String readOnly(String url);

  /** Takes the database away, until the result is closed. */
  abstract AutoCloseable outage(String url) throws Exception;

  /** Holds the lock that the inbox's writers need, until the result is closed. */
  static AutoCloseable lock(String url) throws SQLException {
    Connection connection = DriverManager.getConnection(url);
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate("UPDATE mishap_inbox SET one = 1");
    }
    return connection;
  }

  static void execute(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  static long number(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      return rows.next() ? rows.getLong(1) : 0;
    }
  }

  private void closeAtExit() {
    try {
      close();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class Sqlite extends Server {
    private final Path folder;

    Sqlite() throws Exception {
      folder = Files.createTempDirectory("inbox");
    }

    @Override
    String create() {
      return "jdbc:sqlite:" + folder.resolve(NAMES.incrementAndGet() + ".db");
    }

    @Override
    String readOnly(String url) {
      return url.replace("sqlite:", "sqlite:file:") + "?mode=ro";
    }

    /** A file has no server to lose, so its table is put out of reach. */
    @Override
    AutoCloseable outage(String url) throws SQLException {
      execute(url, "ALTER TABLE mishap_bug_hour RENAME TO away");
      return () -> execute(url, "ALTER TABLE away RENAME TO mishap_bug_hour");
    }

    @Override
    public void close() throws Exception {
      Fixtures.delete(folder);
    }
  }

  private static final class Postgres extends Server {
    private final LocalPostgres server;

    Postgres() throws Exception {
      server = new LocalPostgres();
    }

    @Override
    String create() throws Exception {
      return server.createDatabase("inbox" + NAMES.incrementAndGet());
    }

    @Override
    String readOnly(String url) {
      return url + "&options=-c%20default_transaction_read_only%3Don";
    }

    @Override
    AutoCloseable outage(String url) throws Exception {
      server.kill();
      return server::start;
    }

    @Override
    public void close() throws Exception {
      server.close();
    }
  }

  private static final class MySql extends Server {
    private final String kind;
    private final LocalMariaDb server;

    MySql(String kind, LocalMariaDb server) {
      this.kind = kind;
      this.server = server;
    }

    /** Its default encoding is one that has no room for most characters. */
    @Override
    String create() throws SQLException {
      String name = "inbox" + NAMES.incrementAndGet();
      execute(url(""), "CREATE DATABASE " + name + " CHARACTER SET latin1");
      return url(name);
    }

    private String url(String name) {
      return "jdbc:" + kind + "://127.0.0.1:" + server.port() + "/" + name + "?user=root";
    }

    @Override
    String readOnly(String url) {
      return url
          + "&sessionVariables="
          + (kind.equals("mysql") ? "transaction" : "tx")
          + "_read_only=1";
    }

    @Override
    AutoCloseable outage(String url) throws Exception {
      server.kill();
      return server::start;
    }

    @Override
    public void close() throws Exception {
      server.close();
    }
  }
}
