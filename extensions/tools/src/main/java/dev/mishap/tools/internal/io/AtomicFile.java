package dev.mishap.tools.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/**
 * Writes a file whole or not at all. It follows a symbolic link, and keeps the file's permissions.
 */
public final class AtomicFile {
  private AtomicFile() {}

  public static void requireWritable(Path file) {
    if (Files.exists(file) && !(Files.isRegularFile(file) && Files.isWritable(file))) {
      throw ToolException.file(
          "write", file, new IOException("it is read-only, or not a regular file"));
    }
  }

  public static void write(Path file, byte[] bytes) {
    requireWritable(file);
    try {
      boolean exists = Files.exists(file);
      Path target = exists ? file.toRealPath() : file.toAbsolutePath();
      Files.createDirectories(requireNonNull(target.getParent()));
      // Files.createTempFile would leave a new file readable by its owner alone.
      Path draft = target.resolveSibling(".mishap-" + UUID.randomUUID() + ".tmp");
      try {
        Files.createFile(draft);
        if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        Files.write(draft, bytes, StandardOpenOption.WRITE, StandardOpenOption.DSYNC);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw ToolException.file("write", file, e);
    }
  }
}
