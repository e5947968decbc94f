package dev.mishap.internal.work;

import java.util.concurrent.TimeUnit;

/** Names threads, and makes Mishap's own. */
public final class Threads {
  private Threads() {}

  /** Virtual threads have no name unless they are given one. */
  @SuppressWarnings("deprecation") // threadId() needs Java 19.
  public static String name(Thread thread) {
    return thread.getName().isEmpty() ? "#" + thread.getId() : thread.getName();
  }

  /** Returns an unstarted daemon that inherits no thread-local values from a request. */
  public static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(null, task, name, 0, false);
    thread.setDaemon(true);
    return thread;
  }

  /** Whether the process is ending. */
  public static boolean hooksAreRunning() {
    try {
      // There is no other way to ask. A thread that is running and is a hook gets the exception.
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException shuttingDown) {
      return true;
    } catch (Throwable e) {
      return false;
    }
  }

  /** Waits for a thread to end, until a value of System.nanoTime, and keeps any interrupt. */
  public static void join(Thread thread, long deadline) {
    boolean interrupted = Thread.interrupted();
    try {
      if (thread != Thread.currentThread()) {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
