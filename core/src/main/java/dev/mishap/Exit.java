package dev.mishap;

import dev.mishap.internal.work.Threads;
import java.time.Duration;

/** Ends the process: flushes, runs the shutdown hooks, and halts if either overstays. */
final class Exit {
  private Exit() {}

  @SuppressWarnings("Finally") // Whatever goes wrong on the way, the process must end.
  static void now(int code, Duration limit, Runnable flush) {
    long deadline = System.nanoTime() + limit.toNanos();
    try {
      Threads.daemon("mishap-exit-deadline", () -> haltAt(deadline, code)).start();
      // Flushing gets half the time, on its own thread, so that a stuck appender leaves the hooks
      // theirs.
      Thread flusher = Threads.daemon("mishap-exit-flush", flush);
      flusher.setUncaughtExceptionHandler(
          (thread, e) ->
              System.err.println("Mishap could not flush before exit: " + e.getClass().getName()));
      flusher.start();
      Threads.join(flusher, deadline - limit.toNanos() / 2);
      System.exit(code);
    } finally {
      Runtime.getRuntime().halt(code);
    }
  }

  private static void haltAt(long deadline, int code) {
    for (long left = deadline - System.nanoTime(); left > 0; left = deadline - System.nanoTime()) {
      java.util.concurrent.locks.LockSupport.parkNanos(left);
    }
    Runtime.getRuntime().halt(code);
  }
}
