package dev.mishap.cli;

import dev.mishap.Channel;
import java.io.Flushable;
import java.io.IOException;

/** One run of a command, and its channel. Made before the run, which may use up the heap. */
abstract class Invocation implements Channel {
  private static final long FLUSH_MILLIS = 1_000;

  // The class is looked up before the run, because even that may fail once the heap is full.
  private final Class<?> exception = Exception.class;

  private boolean ownsProcess;

  final void ownProcess() {
    ownsProcess = true;
  }

  @Override
  public final boolean endsProcess() {
    return ownsProcess;
  }

  /** Does the work, and returns the exit code. */
  abstract int call() throws Exception;

  final boolean isException(Throwable thrown) {
    return exception.isInstance(thrown);
  }

  void print(String report) {
    flushInTime(System.out);
    System.err.print(report);
    System.err.flush();
  }

  /**
   * Flushes the command's output, so that it comes before the report. Another thread may be stuck
   * writing to a full pipe, so this waits for a second at most.
   */
  static void flushInTime(Flushable output) {
    boolean interrupted = Thread.interrupted();
    try {
      Thread flusher = new Thread(new Flush(output), "mishap-flush");
      flusher.setDaemon(true);
      flusher.start();
      flusher.join(FLUSH_MILLIS);
    } catch (InterruptedException e) {
      interrupted = true;
    } catch (OutOfMemoryError noThread) {
      // No thread could be started. Print the report without flushing.
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * A record rather than a lambda, as linking a lambda would cost a failing command a millisecond.
   */
  private record Flush(Flushable output) implements Runnable {
    @Override
    public void run() {
      try {
        output.flush();
      } catch (IOException | RuntimeException e) {
        // The command has failed already, and its report follows.
      }
    }
  }

  @Override
  public final Kind kind() {
    return Kind.CLI;
  }

  /** A main method without picocli. */
  static final class Plain extends Invocation {
    private final MishapCli.Main main;

    Plain(MishapCli.Main main) {
      this.main = main;
    }

    @Override
    int call() throws Exception {
      main.run();
      return 0;
    }

    /** A lambda's class is named after the class that holds it. */
    @Override
    public String name() {
      String name = main.getClass().getName();
      int nested = name.indexOf('$');
      return name.substring(name.lastIndexOf('.') + 1, nested > 0 ? nested : name.length());
    }
  }
}
