package dev.mishap.inbox.internal.run;

import dev.mishap.inbox.internal.backlog.Backlog;
import dev.mishap.inbox.internal.backlog.Batch;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.store.Application;
import dev.mishap.inbox.internal.store.BatchWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Moves what a flush could not write into the {@link Spool}, and from there to the database. */
final class Leftovers {
  /** A command that is about to exit may be waiting for the round. */
  private static final long LONGEST_TURN = TimeUnit.MILLISECONDS.toNanos(300);

  private final Set<Path> unreadable = ConcurrentHashMap.newKeySet();
  private final Database database;
  private final Troubles troubles;
  private volatile @Nullable Spool spool;

  Leftovers(Database database, Troubles troubles) {
    this.database = database;
    this.troubles = troubles;
  }

  boolean exist() {
    return !files().isEmpty();
  }

  /** Empties the backlog into a file, and returns false if that cannot be done. */
  synchronized boolean save(Backlog backlog, Application application) {
    Spool target = spool();
    if (target == null) {
      return false;
    }
    List<Batch> batches = backlog.all();
    if (batches.isEmpty()) {
      return true;
    }
    try {
      target.save(application, batches);
    } catch (IOException e) {
      return false;
    }
    long incidents = 0;
    for (Batch batch : batches) {
      backlog.written(batch);
      incidents += batch.counted();
    }
    troubles.saySaved(incidents, target.folder());
    return true;
  }

  /** Writes the oldest files, of any application, and deletes them. */
  void write(Consumer<BatchWriter.Written> then) throws SQLException {
    long end = System.nanoTime() + LONGEST_TURN;
    for (Path file : files()) {
      try {
        Spool.Entry entry = Spool.read(file);
        BatchWriter writer = new BatchWriter(entry.application());
        for (Batch batch : entry.batches()) {
          then.accept(database.write(session -> writer.write(session, batch)));
        }
        Files.delete(file);
      } catch (NoSuchFileException e) {
        // Another process has been quicker.
      } catch (IOException | RuntimeException e) {
        unreadable.add(file);
        troubles.sayUnreadable(file, e);
      }
      if (System.nanoTime() - end > 0) {
        return;
      }
    }
  }

  private List<Path> files() {
    Spool source = spool();
    return source == null
        ? List.of()
        : source.files().stream().filter(file -> !unreadable.contains(file)).toList();
  }

  private @Nullable Spool spool() {
    if (spool == null) {
      Path folder = database.folderBeside();
      spool = folder == null ? null : new Spool(folder);
    }
    return spool;
  }
}
