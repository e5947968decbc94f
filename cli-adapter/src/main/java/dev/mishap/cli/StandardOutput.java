package dev.mishap.cli;

import dev.mishap.Mishap;
import dev.mishap.cli.internal.vendor.jdk.BrokenPipes;
import dev.mishap.port.CauseChain;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Wraps System.out to notice a failed write, which a PrintStream hides. Otherwise a program that is
 * piped into {@code head} would run on after that has left, and one that writes to a full disk
 * would exit with 0.
 */
final class StandardOutput extends OutputStream {
  /** What a shell reports for a process that SIGPIPE ended. */
  static final int BROKEN_PIPE = 141;

  private final PrintStream original = System.out;
  private final Mishap mishap;
  private volatile @Nullable IOException failure;
  private volatile boolean closed;

  private StandardOutput(Mishap mishap) {
    this.mishap = mishap;
  }

  static StandardOutput watch(Mishap mishap) {
    StandardOutput output = new StandardOutput(mishap);
    String encoding =
        System.getProperty("stdout.encoding", System.getProperty("sun.stdout.encoding"));
    System.setOut(
        new PrintStream(
            output,
            true,
            encoding != null && Charset.isSupported(encoding)
                ? Charset.forName(encoding)
                : Charset.defaultCharset()));
    return output;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (failure == null) {
      original.write(bytes, offset, length);
      if (original.checkError() && !closed) {
        failed();
      }
    }
    check();
  }

  @Override
  public void close() {
    closed = true;
    original.close();
  }

  /** Throws if some output was lost. */
  void check() throws IOException {
    IOException lost = failure;
    if (lost != null) {
      throw lost;
    }
  }

  /** Whether this failure only means that the reader of standard output has gone. */
  boolean readerLeft(Throwable thrown) {
    try {
      for (Throwable link : CauseChain.of(thrown)) {
        // A pipe to a child process breaks in the same way, so ask standard output itself.
        if (BrokenPipes.isFromFileStream(link)) {
          return link == failure || (!isKnownToBeHealthy() && BrokenPipes.isBrokenPipe(probe()));
        }
      }
    } catch (Throwable cannotTell) {
      // The heap may be full, or no process may start. The failure is then reported as usual.
    }
    return false;
  }

  private void failed() {
    IOException cause = probe();
    if (BrokenPipes.isBrokenPipe(cause)) {
      failure = cause;
      // Not on this thread: it holds the lock of System.out, which a shutdown hook may want.
      new Thread(() -> mishap.exit(BROKEN_PIPE), "mishap-broken-pipe").start();
    } else {
      failure =
          new IOException(
              "Could not write to standard output"
                  + (cause == null ? "" : ": " + cause.getMessage())
                  + (BrokenPipes.areRecognizable()
                      ? ""
                      : " (on this system, Mishap cannot tell whether its reader has just left)"),
              cause);
    }
  }

  /**
   * Whether bash confirms that standard output still has a reader. Java could find out only by
   * writing, which would add a byte to the output. From version 4, bash's {@code read -t 0}
   * succeeds on the writing end of a pipe that has no reader.
   */
  private static boolean isKnownToBeHealthy() {
    ProcessBuilder bash =
        new ProcessBuilder(
                "/bin/bash",
                "--norc",
                "-c",
                "((BASH_VERSINFO >= 4)) && ! { [[ -p /dev/fd/1 || -S /dev/fd/1 ]] && read -t 0 -u 1; }")
            .redirectOutput(ProcessBuilder.Redirect.INHERIT);
    // Clear the environment, or BASH_ENV could make bash run a script first.
    bash.environment().clear();
    try {
      return bash.start().onExit().orTimeout(5, TimeUnit.SECONDS).join().exitValue() == 0;
    } catch (IOException | CompletionException noAnswer) {
      return false;
    }
  }

  /**
   * Writes a newline straight to standard output, and returns the exception that this gives, if
   * any.
   */
  private static @Nullable IOException probe() {
    try {
      new FileOutputStream(FileDescriptor.out).write('\n');
      return null;
    } catch (IOException e) {
      return e;
    }
  }
}
