package dev.mishap.inbox.internal.run;

import dev.mishap.inbox.internal.backlog.Batch;
import dev.mishap.inbox.internal.backlog.BatchFormat;
import dev.mishap.inbox.internal.store.Application;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A folder for the batches that a process could not write before it ended. Any process that uses
 * the same database writes them later. Each batch keeps its number, so none is written twice.
 */
record Spool(Path folder) {
  private static final int FORMAT = 1;
  private static final String SUFFIX = ".batches";
  private static final int MOST_FILES = 10_000;

  /** What one file holds. */
  record Entry(Application application, List<Batch> batches) {}

  /** Returns the files, oldest first. */
  List<Path> files() {
    String[] names = folder.toFile().list();
    if (names == null) {
      return List.of();
    }
    Arrays.sort(names);
    List<Path> files = new ArrayList<>();
    for (String name : names) {
      if (name.endsWith(SUFFIX)) {
        files.add(folder.resolve(name));
      }
    }
    return files.isEmpty() || isOwn() ? files : List.of();
  }

  void save(Application application, List<Batch> batches) throws IOException {
    prepareFolder(application.maxBytes());
    String name = System.currentTimeMillis() + "-" + batches.get(0).writer();
    Path part = folder.resolve(name + ".part");
    try {
      try (DataOutputStream out =
          new DataOutputStream(
              new BufferedOutputStream(new GZIPOutputStream(Files.newOutputStream(part))))) {
        out.writeInt(FORMAT);
        out.writeUTF(application.name());
        out.writeUTF(application.release());
        out.writeInt(application.fingerprintVersion());
        out.writeLong(application.retention().toMillis());
        out.writeLong(application.maxBytes());
        out.writeBoolean(application.hasWebhook());
        out.writeInt(batches.size());
        for (Batch batch : batches) {
          BatchFormat.write(batch, out);
        }
      }
      Files.move(part, folder.resolve(name + SUFFIX), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(part);
    }
  }

  static Entry read(Path file) throws IOException {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(new GZIPInputStream(Files.newInputStream(file))))) {
      if (in.readInt() != FORMAT) {
        throw new IOException("a later release of Mishap has written it");
      }
      Application application =
          new Application(
              in.readUTF(),
              in.readUTF(),
              in.readInt(),
              Duration.ofMillis(in.readLong()),
              in.readLong(),
              in.readBoolean());
      List<Batch> batches = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        batches.add(BatchFormat.read(in));
      }
      // Reading past the end makes gzip compare its checksum.
      if (in.read() >= 0) {
        throw new IOException("it goes on after its last batch");
      }
      return new Entry(application, batches);
    }
  }

  private void prepareFolder(long maxBytes) throws IOException {
    try {
      if (isPosix()) {
        Files.createDirectory(
            folder,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      } else {
        Files.createDirectory(folder);
      }
    } catch (FileAlreadyExistsException earlier) {
      File[] files = folder.toFile().listFiles();
      if (files == null || !isOwn()) {
        throw new IOException(folder + " is open to other users, or belongs to one", earlier);
      }
      long bytes = 0;
      for (File file : files) {
        // A process that is halted while it saves leaves half a file.
        boolean abandoned =
            file.getName().endsWith(".part")
                && System.currentTimeMillis() - file.lastModified()
                    > Duration.ofHours(1).toMillis();
        bytes += abandoned && file.delete() ? 0 : file.length();
      }
      if (files.length >= MOST_FILES || bytes >= maxBytes) {
        throw new IOException(folder + " is full", earlier);
      }
    }
  }

  /** In a shared temporary folder, another user could have made it first. */
  private boolean isOwn() {
    try {
      if (!isPosix()) {
        return true;
      }
      Path probe =
          Files.createFile(folder.resolve(ThreadLocalRandom.current().nextLong() + ".part"));
      try {
        return Files.getOwner(probe).equals(Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS))
            && PosixFilePermissions.toString(Files.getPosixFilePermissions(folder))
                .matches("....-..-.");
      } finally {
        Files.delete(probe);
      }
    } catch (IOException e) {
      return false;
    }
  }

  private boolean isPosix() {
    return folder.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
