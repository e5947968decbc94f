package com.example.bench;

import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LocalPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;

/** Empty databases for the inbox, on the disk and with their default durability. */
final class InboxDatabases implements AutoCloseable {
  static final List<String> KINDS = List.of("SQLite", "PostgreSQL");

  private final Path folder = Files.createTempDirectory("inbox");
  private final LocalPostgres postgres = new LocalPostgres();
  private int made;

  InboxDatabases() throws IOException, InterruptedException {}

  String create(String kind) throws IOException, InterruptedException {
    String name = "inbox" + ++made;
    return kind.equals("SQLite")
        ? "jdbc:sqlite:" + folder.resolve(name + ".db")
        : postgres.createDatabase(name);
  }

  static long bytes(String url) throws SQLException {
    return number(
        url,
        url.contains("sqlite")
            ? "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
            : "SELECT pg_database_size(current_database())");
  }

  /** An id starts with its time. */
  static long rowsSince(String url, long millis) throws SQLException {
    String id =
        String.format(Locale.ROOT, url.contains("sqlite") ? "x'%012x'" : "'\\x%012x'", millis);
    return number(url, "SELECT COUNT(*) FROM mishap_incident WHERE id >= " + id);
  }

  static long number(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      return rows.next() ? rows.getLong(1) : 0;
    }
  }

  @Override
  public void close() throws IOException, InterruptedException {
    postgres.close();
    Fixtures.delete(folder);
  }
}
