package dev.mishap.internal.process;

import dev.mishap.internal.work.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Ends the process: flushes, runs the shutdown hooks, and halts if either overstays. */
public final class ProcessExit {
  /** How long a halt waits for its last words, as standard error can block too. */
  private static final Duration LAST_WORDS_WAIT = Duration.ofSeconds(1);

  /** How long a thread stays back once the hooks run, so as not to start work that is cut off. */
  private static final Duration QUICK_HOOKS_WAIT = Duration.ofMillis(200);

  private static final Duration POLL = Duration.ofMillis(5);

  /** What has yet to be written or sent. */
  public interface Pending {
    void flush();

    /** Notes that the time to flush is over. It must not block or allocate. */
    void stopWaiting();

    /** Returns warnings about what a halt now would cut off. */
    List<String> lastWords();
  }

  private ProcessExit() {}

  /**
   * Returns only if the shutdown hooks are running already, as after a signal. The exit code and
   * the time are then not Mishap's to decide, and a hook may be waiting for this very thread.
   */
  public static void now(Pending pending, int code, Duration limit) {
    if (Threads.hooksAreRunning()) {
      Thread flusher = Threads.daemon("mishap-exit-flush", new Flush(pending));
      flusher.start();
      Threads.join(flusher, System.nanoTime() + limit.toNanos() / 2);
    } else {
      begin(pending, code, limit);
    }
  }

  /**
   * Exits on another thread, for a caller that a hook may wait for. Returns once the hooks are
   * running, as no other call to exit can change the code from then on.
   */
  public static void aside(Pending pending, int code, Duration limit) {
    if (Threads.hooksAreRunning()) {
      now(pending, code, limit);
      return;
    }
    Thread exit;
    try {
      exit = Threads.daemon("mishap-exit", () -> now(pending, code, limit));
      exit.setDaemon(false);
      exit.start();
    } catch (Throwable noThread) {
      now(pending, code, limit);
      return;
    }
    while (exit.isAlive() && !Threads.hooksAreRunning()) {
      Threads.join(exit, System.nanoTime() + POLL.toNanos());
    }
    Threads.join(exit, System.nanoTime() + QUICK_HOOKS_WAIT.toNanos());
  }

  @SuppressWarnings("Finally") // Whatever goes wrong on the way, the process must end.
  private static void begin(Pending pending, int code, Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    try {
      Threads.daemon("mishap-exit-deadline", new Halt(pending, code, deadline)).start();
      // Flushing gets half the time, on its own thread, so that a stuck appender leaves the hooks
      // theirs.
      Thread flusher = Threads.daemon("mishap-exit-flush", new Flush(pending));
      flusher.start();
      Threads.join(flusher, deadline - limit.toNanos() / 2);
      pending.stopWaiting();
      System.exit(code);
    } finally {
      Runtime.getRuntime().halt(code);
    }
  }

  private record Flush(Pending pending) implements Runnable {
    @Override
    public void run() {
      try {
        pending.flush();
      } catch (Throwable e) {
        System.err.println("Mishap could not flush before exit: " + e.getClass().getName());
      }
    }
  }

  private record Halt(Pending pending, int code, long deadline) implements Runnable {
    @Override
    @SuppressWarnings("Finally")
    public void run() {
      for (long left = deadline - System.nanoTime();
          left > 0;
          left = deadline - System.nanoTime()) {
        LockSupport.parkNanos(left);
      }
      try {
        Thread speaker = Threads.daemon("mishap-exit-warning", this::sayLastWords);
        speaker.start();
        Threads.join(speaker, System.nanoTime() + LAST_WORDS_WAIT.toNanos());
      } finally {
        Runtime.getRuntime().halt(code);
      }
    }

    private void sayLastWords() {
      System.err.println(
          "WARN Halting, because flushing and the shutdown hooks outlasted mishap.exit.deadline");
      for (String warning : pending.lastWords()) {
        System.err.println("WARN " + warning);
      }
    }
  }
}
