package dev.mishap.inbox.internal.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs statements on one connection, for one thread at a time. */
public final class Session {
  private static final int ROWS_PER_INSERT = 100;

  /** How long a server may take over a statement of a write. Each is small, and is tried again. */
  static final int STEP_MILLIS = 10_000;

  /** The same for a query, which may have to read every row. */
  static final int QUERY_MILLIS = 30_000;

  /** Reads the current row of a result. */
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final Dialect dialect;
  private final boolean hadAutoCommit;
  private final int hadTimeout;
  private boolean asciiOnly;

  Session(Connection connection) throws SQLException {
    this.connection = connection;
    this.dialect = Dialect.of(connection);
    this.hadAutoCommit = connection.getAutoCommit();
    this.hadTimeout = connection.getNetworkTimeout();
  }

  void prepare() throws SQLException {
    waitAtMost(STEP_MILLIS);
    connection.setAutoCommit(true);
    dialect.prepare(this);
  }

  void waitAtMost(int millis) throws SQLException {
    connection.setNetworkTimeout(Runnable::run, millis);
  }

  /** Undoes its changes first, as not every pool does before it lends the connection again. */
  void close() {
    try (connection) {
      waitAtMost(hadTimeout);
      if (!hadAutoCommit) {
        connection.setAutoCommit(false);
      }
    } catch (SQLException e) {
      // Its work has been committed, or has failed with an exception of its own.
    }
  }

  public Dialect dialect() {
    return dialect;
  }

  Connection connection() {
    return connection;
  }

  /** Spells out other characters from now on, for a database whose encoding would refuse some. */
  void keepToAscii() {
    asciiOnly = true;
  }

  /** Returns "(?, ?, ?)" for three. */
  public static String marks(int count) {
    return "(" + String.join(", ", Collections.nCopies(count, "?")) + ")";
  }

  /** Splits a list into parts that are short enough for one statement. */
  public static <T> List<List<T>> parts(List<T> all, int size) {
    List<List<T>> parts = new ArrayList<>();
    for (int from = 0; from < all.size(); from += size) {
      parts.add(all.subList(from, Math.min(all.size(), from + size)));
    }
    return parts;
  }

  /** Reserves this many ids, and returns the first. They rise in the order of the writes. */
  public long takeIds(int count) throws SQLException {
    update("UPDATE mishap_inbox SET next_id = next_id + ?", count);
    return number("SELECT next_id FROM mishap_inbox") - count;
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  public int update(String sql, @Nullable Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, 0, values);
      return statement.executeUpdate();
    }
  }

  /** Runs a statement once for each item, in as few round trips as the driver can. */
  public <T> void updateEach(String sql, List<T> items, Function<T, @Nullable Object[]> values)
      throws SQLException {
    for (List<T> part : parts(items, 500)) {
      try (PreparedStatement statement = connection.prepareStatement(sql)) {
        for (T item : part) {
          bind(statement, 0, values.apply(item));
          statement.addBatch();
        }
        statement.executeBatch();
      }
    }
  }

  /** Inserts many rows with each statement, which is quick whatever the driver's settings are. */
  public <T> void insert(
      String table, String columns, List<T> items, Function<T, @Nullable Object[]> values)
      throws SQLException {
    int width = columns.split(",", -1).length;
    int whole = items.size() - items.size() % ROWS_PER_INSERT;
    for (List<T> run : List.of(items.subList(0, whole), items.subList(whole, items.size()))) {
      if (run.isEmpty()) {
        continue;
      }
      int size = Math.min(run.size(), ROWS_PER_INSERT);
      String rows = String.join(", ", Collections.nCopies(size, marks(width)));
      try (PreparedStatement statement =
          connection.prepareStatement(
              "INSERT INTO " + table + " (" + columns + ") VALUES " + rows)) {
        for (List<T> part : parts(run, size)) {
          for (int i = 0; i < size; i++) {
            bind(statement, i * width, values.apply(part.get(i)));
          }
          statement.executeUpdate();
        }
      }
    }
  }

  public <T> List<T> query(String sql, RowReader<T> reader, @Nullable Object... values)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, 0, values);
      try (ResultSet rows = statement.executeQuery()) {
        List<T> all = new ArrayList<>();
        while (rows.next()) {
          all.add(reader.read(rows));
        }
        return all;
      }
    }
  }

  /** Returns the first value of the first row, or 0 if there is none. */
  public long number(String sql, @Nullable Object... values) throws SQLException {
    List<Long> found = query(sql, row -> row.getLong(1), values);
    return found.isEmpty() ? 0 : found.get(0);
  }

  private void bind(PreparedStatement statement, int offset, @Nullable Object[] values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      Object value = values[i];
      int index = offset + i + 1;
      if (value == null) {
        statement.setNull(index, Types.NULL);
      } else if (value instanceof String text) {
        statement.setString(index, storable(text));
      } else if (value instanceof byte[] bytes) {
        statement.setBytes(index, bytes);
      } else {
        statement.setLong(index, ((Number) value).longValue());
      }
    }
  }

  /** PostgreSQL refuses NUL in any encoding. */
  private String storable(String given) {
    String text = given.replace('\0', (char) 0xfffd);
    if (!asciiOnly) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      out.append(c > 0x7f ? "\\u" + HexFormat.of().toHexDigits(c) : String.valueOf(c));
    }
    return out.toString();
  }
}
