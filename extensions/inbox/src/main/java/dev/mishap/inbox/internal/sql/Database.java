package dev.mishap.inbox.internal.sql;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Runs work on a connection whose schema is up to date. Thread-safe.
 *
 * <p>The writes of all processes take turns, by locking one row. So they cannot deadlock, and each
 * may rely on what it has read. That costs little, as a process that waits writes a larger batch.
 */
public final class Database {
  /** What is done with a connection. */
  public interface Work<T> {
    T run(Session session) throws SQLException;
  }

  private final @Nullable DataSource pool;
  private final @Nullable DriverSource driver;
  private final @Nullable SqliteFile file;

  /** The inbox's own connections. One of the application's pool is given back at once. */
  private final Queue<Session> idle = new ArrayBlockingQueue<>(2);

  /** Connects to nothing yet. */
  public Database(String url, String user, String password) {
    this.pool = null;
    this.driver = new DriverSource(url, user, password);
    this.file = SqliteFile.of(url);
  }

  public Database(DataSource pool) {
    this.pool = pool;
    this.driver = null;
    this.file = null;
  }

  /** Whether connecting would only make an empty file. */
  public boolean isUnused() {
    return file != null && file.isUnused();
  }

  /**
   * Returns a folder that all of this host's processes with the same database agree on, or null if
   * the database has no URL to tell it by.
   */
  public @Nullable Path folderBeside() {
    return file != null
        ? Path.of(file + "-unwritten")
        : driver != null ? driver.temporaryFolder() : null;
  }

  /** Runs statements that each commit by themselves, and that wait for no writer. */
  public <T> T read(Work<T> work) throws SQLException {
    return connected(
        session -> {
          session.waitAtMost(Session.QUERY_MILLIS);
          return work.run(session);
        });
  }

  private <T> T connected(Work<T> work) throws SQLException {
    Session session = null;
    boolean sound = false;
    try {
      session = idle.poll();
      int version = session == null ? -1 : versionIfAlive(session);
      if (session == null || version < 0) {
        session = open();
        session.prepare();
        if (file != null) {
          file.check(session);
        }
        version = Schema.version(session);
      }
      Schema.update(session, version);
      T result = work.run(session);
      sound = true;
      return result;
    } catch (SQLException e) {
      disconnect();
      throw file == null ? e : file.explain(e);
    } finally {
      if (session != null && !(sound && pool == null && idle.offer(session))) {
        session.close();
      }
    }
  }

  /** Runs one transaction, while no other process writes. */
  public <T> T write(Work<T> work) throws SQLException {
    return connected(
        session ->
            transaction(
                session,
                same -> {
                  session.update("UPDATE mishap_inbox SET one = 1");
                  // Another process may have upgraded the schema while this one waited.
                  Schema.isOlder(Schema.version(session));
                  return work.run(session);
                }));
  }

  /** As {@link #write}, for one step of a long job. It then leaves the other writers a turn. */
  public <T> T writeStep(Work<T> work) throws SQLException {
    long start = System.nanoTime();
    T result = write(work);
    // SQLite has no queue for its lock. Those who wait for it only look again now and then.
    LockSupport.parkNanos(Math.min(System.nanoTime() - start, 100_000_000));
    return result;
  }

  /** Closes the connections that are not in use. Later work opens new ones. */
  public void disconnect() {
    for (Session session = idle.poll(); session != null; session = idle.poll()) {
      session.close();
    }
  }

  static <T> T transaction(Session session, Work<T> work) throws SQLException {
    Connection connection = session.connection();
    connection.setAutoCommit(false);
    T result;
    try {
      session.dialect().begin(session);
      result = work.run(session);
      connection.commit();
    } catch (SQLException | RuntimeException | Error e) {
      try {
        connection.rollback();
        finish(session);
      } catch (SQLException also) {
        e.addSuppressed(also);
      }
      throw e;
    }
    finish(session);
    return result;
  }

  private static void finish(Session session) throws SQLException {
    session.connection().setAutoCommit(true);
    session.dialect().end(session);
  }

  /** Returns -1, and closes the connection, if the server has dropped it while it was idle. */
  private static int versionIfAlive(Session session) throws SQLException {
    long start = System.nanoTime();
    try {
      session.waitAtMost(Session.STEP_MILLIS);
      return Schema.version(session);
    } catch (SQLException e) {
      // A server that has kept this connection waiting would do the same to a new one.
      if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(1)) {
        throw e;
      }
      session.close();
      return -1;
    }
  }

  private Session open() throws SQLException {
    if (file != null) {
      file.create();
    }
    Connection connection = pool != null ? pool.getConnection() : requireNonNull(driver).open();
    try {
      return new Session(connection);
    } catch (SQLException | RuntimeException e) {
      connection.close();
      throw e;
    }
  }

  /** Names the database for the log. */
  @Override
  public String toString() {
    return file != null ? file.toString() : driver != null ? driver.toString() : "its DataSource";
  }
}
