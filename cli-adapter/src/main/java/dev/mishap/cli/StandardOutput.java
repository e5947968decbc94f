package dev.mishap.cli;

import dev.mishap.Mishap;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Watches System.out, which hides its failures. Otherwise a program piped into {@code head} runs on
 * for nobody, and one that writes to a full disk exits 0.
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
      Throwable link = thrown;
      for (int i = 0; link != null && i < 16; i++, link = link.getCause()) {
        // A socket or a child process breaks with the same words, so ask standard output itself.
        if (link.getClass() == IOException.class && isFileWrite(link) && isBrokenPipe(link)) {
          return link == failure || (!isKnownToBeHealthy() && isBrokenPipe(probe()));
        }
      }
    } catch (Throwable unreadable) {
      // Then it is reported like any other.
    }
    return false;
  }

  private void failed() {
    IOException cause = probe();
    if (isBrokenPipe(cause)) {
      failure = cause;
      // Not on this thread: it holds the lock of System.out, which a shutdown hook may want.
      new Thread(() -> mishap.exit(BROKEN_PIPE), "mishap-broken-pipe").start();
    } else {
      failure =
          new IOException(
              "Could not write to standard output"
                  + (cause == null ? "" : ": " + cause.getMessage()),
              cause);
    }
  }

  private static boolean isFileWrite(Throwable thrown) {
    StackTraceElement[] stack = thrown.getStackTrace();
    return stack.length > 0 && stack[0].getClassName().equals(FileOutputStream.class.getName());
  }

  /**
   * Java can only find out by writing, which would add a byte to the output. Bash can ask without:
   * from version 4, {@code read -t 0} succeeds on the writing end of a pipe that has no reader.
   */
  private static boolean isKnownToBeHealthy() {
    ProcessBuilder bash =
        new ProcessBuilder(
                "/bin/bash",
                "--norc",
                "-c",
                "((BASH_VERSINFO >= 4)) && ! { [[ -p /dev/fd/1 || -S /dev/fd/1 ]] && read -t 0 -u 1; }")
            .redirectOutput(ProcessBuilder.Redirect.INHERIT);
    // Or BASH_ENV could have it run a script first.
    bash.environment().clear();
    try {
      return bash.start().onExit().orTimeout(5, TimeUnit.SECONDS).join().exitValue() == 0;
    } catch (IOException | CompletionException noAnswer) {
      return false;
    }
  }

  private static @Nullable IOException probe() {
    try {
      new FileOutputStream(FileDescriptor.out).write('\n');
      return null;
    } catch (IOException e) {
      return e;
    }
  }

  /** The system words the error in the user's language, so break a pipe and compare. */
  private static boolean isBrokenPipe(@Nullable Throwable thrown) {
    if (thrown == null) {
      return false;
    }
    try {
      Pipe pipe = Pipe.open();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        pipe.source().close();
        sink.write(ByteBuffer.allocate(1));
      }
      return false;
    } catch (IOException e) {
      return Objects.equals(e.getMessage(), thrown.getMessage());
    }
  }
}
