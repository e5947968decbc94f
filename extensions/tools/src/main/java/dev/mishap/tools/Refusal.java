package dev.mishap.tools;

import dev.mishap.exception.BusinessException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A failure that the user can put right, reported without a trace or a crash file. */
final class Refusal extends BusinessException {
  private static final long serialVersionUID = 1L;

  private final int exitCode;

  private Refusal(String code, int exitCode, String message, @Nullable Throwable cause) {
    super(code, message, cause);
    this.exitCode = exitCode;
  }

  static Refusal input(String message) {
    return new Refusal("TOOLS.INPUT", 65, message, null);
  }

  /** Call it before touching a class that uses the compiler's, as that could not even be loaded. */
  static void unlessCompilerIsPresent() {
    if (ModuleLayer.boot().findModule("jdk.compiler").isEmpty()) {
      String message = System.getProperty("java.home") + " has no compiler; run this with a JDK";
      throw new Refusal("TOOLS.NO_COMPILER", 69, message, null);
    }
  }

  static Refusal file(String verb, Path file, IOException cause) {
    return new Refusal("TOOLS.FILE", 74, "Cannot " + verb + " " + file + ": " + why(cause), cause);
  }

  static Throwable rootOf(Throwable e) {
    var chain = Stream.iterate(e, Objects::nonNull, Throwable::getCause).limit(50);
    return chain.reduce(e, (outer, inner) -> inner);
  }

  /** Most of the JDK's file exceptions have only a path for a message. */
  static String why(IOException e) {
    return e instanceof FileSystemException file && file.getReason() == null
        ? e.getClass().getSimpleName() + " at " + file.getFile()
        : String.valueOf(e.getMessage());
  }

  @Override
  public int exitCode() {
    return exitCode;
  }
}
