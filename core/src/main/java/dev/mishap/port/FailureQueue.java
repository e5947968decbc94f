package dev.mishap.port;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.concurrent.Tasks;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * Takes failures off a thread that must not block, such as an event loop. {@link Mishap#handle} may
 * wait for a log, a template or a handler, and the framework's own workers may all be busy or
 * closed just when things fail.
 *
 * <p>It has up to four threads, which start when they are needed and end after a second without
 * work. So it needs no closing, and the JVM does not end by itself while failures wait.
 * Thread-safe.
 */
public final class FailureQueue {
  private static final int MOST_WAITING = 10_000;

  private final Map<Class<?>, Long> skipped = new ConcurrentHashMap<>();
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(4, 4, 1, SECONDS, new LinkedBlockingQueue<>());
  private final Mishap mishap;

  /** Creates a queue, and starts no thread yet. */
  public FailureQueue(Mishap mishap) {
    this.mishap = requireNonNull(mishap, "mishap");
    threads.allowCoreThreadTimeOut(true);
  }

  /**
   * Runs the handling of a failure on another thread, with the caller's MDC. If 10,000 are waiting,
   * it only counts the failure. The log then gets one entry for each class of exception, with the
   * count.
   *
   * @return false if the handling will not run, so that the port must answer without an outcome
   */
  public boolean submit(Throwable thrown, Runnable handling) {
    boolean room = threads.getQueue().size() < MOST_WAITING;
    if (room) {
      threads.execute(Tasks.of(mishap).runnable(handling));
    } else if (skipped.merge(thrown.getClass(), 1L, Long::sum) == 1) {
      String text = " failures of the cause's class came too fast to be handled one by one";
      threads.execute(
          () -> mishap.report(new Exception(skipped.remove(thrown.getClass()) + text, thrown)));
    }
    return room;
  }

  /**
   * Reports in that way a failure outside any request, as that of a task on the calling thread. If
   * a handler returns {@code QUIT} for it, the process ends.
   */
  public void report(Throwable thrown) {
    Channel task = Channel.of(Channel.Kind.TASK, "a task on " + Thread.currentThread().getName());
    submit(
        thrown,
        () -> {
          Outcome outcome = mishap.handle(thrown, task);
          if (outcome.quit()) {
            mishap.beginExit(outcome.exitCode());
          }
        });
  }
}
