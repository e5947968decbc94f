package dev.mishap.tools.internal.io;

import dev.mishap.exception.BusinessException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A failure that the user can put right, reported without a trace or a crash file. */
public final class ToolException extends BusinessException {
  private static final long serialVersionUID = 1L;

  private final int exitCode;

  private ToolException(String code, int exitCode, String message, @Nullable Throwable cause) {
    super(code, message, cause);
    this.exitCode = exitCode;
  }

  public static ToolException input(String message) {
    return new ToolException("TOOLS.INPUT", 65, message, null);
  }

  /**
   * Fails if this Java has no compiler. Call it before using a class that needs the compiler's API,
   * as such a class could not even be loaded.
   */
  public static void requireCompiler() {
    if (ModuleLayer.boot().findModule("jdk.compiler").isEmpty()) {
      throw unsuitableJdk("has no compiler; run this with a JDK");
    }
  }

  public static ToolException unsuitableJdk(String why) {
    return new ToolException(
        "TOOLS.NO_COMPILER", 69, System.getProperty("java.home") + " " + why, null);
  }

  public static ToolException file(String verb, Path file, IOException cause) {
    return new ToolException(
        "TOOLS.FILE", 74, "Cannot " + verb + " " + file + ": " + why(cause), cause);
  }

  /** Most of the JDK's file exceptions have only a path for a message. */
  public static String why(IOException e) {
    return e instanceof FileSystemException file && file.getReason() == null
        ? e.getClass().getSimpleName() + " at " + file.getFile()
        : String.valueOf(e.getMessage());
  }

  @Override
  public int exitCode() {
    return exitCode;
  }
}
