package dev.mishap.inbox.internal.sql;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Makes SQLite's file, and keeps the inbox from writing to one that is damaged. Thread-safe. */
final class SqliteFile {
  private static final String PREFIX = "jdbc:sqlite:";
  private static final int CORRUPT = 11;
  private static final int NOT_A_DATABASE = 26;

  /** A larger file would take a command too long to check. Its damage shows when it is met. */
  private static final long LARGEST_CHECKED = 16 << 20;

  private final Path path;
  private volatile boolean checked;
  private volatile boolean damaged;

  private SqliteFile(Path path) {
    this.path = path;
  }

  /** Returns the file that a URL names, or null for another database. */
  static @Nullable SqliteFile of(String url) {
    if (!url.startsWith(PREFIX)) {
      return null;
    }
    String name = url.substring(PREFIX.length());
    name = name.substring(name.startsWith("file:") ? 5 : 0);
    name = name.substring(0, (name + "?").indexOf('?'));
    if (name.isEmpty() || name.startsWith(":") || url.contains("mode=memory")) {
      throw new IllegalArgumentException(
          "mishap.inbox.database.url must name a file, as SQLite in memory would lose all with each"
              + " connection. To keep nothing, set mishap.inbox.enabled=false.");
    }
    return new SqliteFile(Path.of(name).toAbsolutePath());
  }

  /** Whether there is no file yet, and no sign that making it would fail. */
  boolean isUnused() {
    Path nearest = path;
    while (nearest != null && !Files.exists(nearest)) {
      nearest = nearest.getParent();
    }
    return nearest != null && Files.isDirectory(nearest) && Files.isWritable(nearest);
  }

  /** Makes the file and its folders. Only its owner may read it, as it holds users' data. */
  void create() throws SQLException {
    Path folder = path.getParent();
    if (folder == null || Files.exists(path)) {
      return;
    }
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.createFile(
            path,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      }
    } catch (IOException e) {
      if (!(e instanceof FileAlreadyExistsException && Files.exists(path))) {
        throw new SQLException(
            "The file cannot be made (" + e + "). Name another in mishap.inbox.database.url", e);
      }
    }
  }

  /** Checks a small file once, and any file that was damaged until it has been replaced. */
  void check(Session session) throws SQLException {
    if (damaged || (!checked && path.toFile().length() <= LARGEST_CHECKED)) {
      String verdict = session.query("PRAGMA quick_check(1)", row -> row.getString(1)).get(0);
      if (!verdict.equals("ok")) {
        throw new SQLException(verdict, null, CORRUPT);
      }
    }
    checked = true;
    damaged = false;
  }

  /** Notes a failure, and returns it with advice if it shows damage. */
  SQLException explain(SQLException e) {
    if (e.getErrorCode() != CORRUPT && e.getErrorCode() != NOT_A_DATABASE) {
      return e;
    }
    damaged = true;
    return new SQLException(
        "The file is damaged or is no database, and is left as it is."
            + " Move it away, and the inbox starts a new one."
            + " SQLite says: "
            + e.getMessage(),
        e);
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
