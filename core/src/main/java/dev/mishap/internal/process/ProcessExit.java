package dev.mishap.internal.process;

import dev.mishap.Mishap;
import dev.mishap.internal.work.Threads;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Ends the process: flushes, runs the shutdown hooks, and halts if either overstays. */
public final class ProcessExit {
  private ProcessExit() {}

  @SuppressWarnings("Finally") // Whatever goes wrong on the way, the process must end.
  public static void now(Mishap mishap, int code, Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    try {
      Threads.daemon("mishap-exit-deadline", new Halt(code, deadline)).start();
      // Flushing gets half the time, on its own thread, so that a stuck appender leaves the hooks
      // theirs.
      Thread flusher = Threads.daemon("mishap-exit-flush", new Flush(mishap));
      flusher.start();
      Threads.join(flusher, deadline - limit.toNanos() / 2);
      System.exit(code);
    } finally {
      Runtime.getRuntime().halt(code);
    }
  }

  private record Flush(Mishap mishap) implements Runnable {
    @Override
    public void run() {
      try {
        mishap.flush();
      } catch (Throwable e) {
        System.err.println("Mishap could not flush before exit: " + e.getClass().getName());
      }
    }
  }

  private record Halt(int code, long deadline) implements Runnable {
    @Override
    public void run() {
      for (long left = deadline - System.nanoTime();
          left > 0;
          left = deadline - System.nanoTime()) {
        LockSupport.parkNanos(left);
      }
      Runtime.getRuntime().halt(code);
    }
  }
}
