package dev.mishap.concurrent;

import static java.util.Objects.requireNonNull;

import dev.mishap.Action;
import dev.mishap.Mishap;
import dev.mishap.Registration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Wraps tasks, executors and futures so that their failures are reported.
 *
 * <pre>{@code
 * ExecutorService pool = Tasks.of(mishap).executor(Executors.newFixedThreadPool(4));
 * }</pre>
 *
 * <p>Immutable and thread-safe. A task runs with the MDC of the thread that wrapped or submitted
 * it, and its failure still reaches whoever reads its future. Cancellation and interruption are not
 * reported. Each method throws {@link NullPointerException} for a null argument.
 */
public final class Tasks {
  private final Mishap mishap;
  private final boolean stopSchedules;

  private Tasks(Mishap mishap, boolean stopSchedules) {
    this.mishap = mishap;
    this.stopSchedules = stopSchedules;
  }

  /** Returns the wrappers for this handler. */
  public static Tasks of(Mishap mishap) {
    return new Tasks(requireNonNull(mishap, "mishap"), false);
  }

  /** Returns a copy whose periodic tasks end at their first failure. By default they go on. */
  public Tasks stoppingSchedules() {
    return new Tasks(mishap, true);
  }

  /** Returns a task that reports its failure, and then throws it. */
  public Runnable runnable(Runnable task) {
    return new GuardedRunnable(requireNonNull(task, "task"), new Submission(mishap), true);
  }

  /** Returns a task that reports its failure, and then throws it. */
  public <T extends @Nullable Object> Callable<T> callable(Callable<T> task) {
    requireNonNull(task, "task");
    Submission submission = new Submission(mishap);
    return () -> {
      try (Registration entered = submission.enter()) {
        try {
          return task.call();
        } catch (Throwable e) {
          submission.report(e);
          throw e;
        }
      }
    };
  }

  /**
   * Returns a factory whose threads report what ends them, and then call the handler that they had.
   * It carries no MDC, as a pool's thread outlives the request that caused it to be made.
   */
  public ThreadFactory threadFactory(ThreadFactory factory) {
    requireNonNull(factory, "factory");
    return task -> {
      Thread thread = factory.newThread(task);
      if (thread != null) {
        Thread.UncaughtExceptionHandler own = thread.getUncaughtExceptionHandler();
        thread.setUncaughtExceptionHandler(
            (dying, thrown) -> {
              new Submission(mishap).report(thrown);
              // With no handler at all, the JVM would only print the trace a second time.
              if (!(own instanceof ThreadGroup)
                  || Thread.getDefaultUncaughtExceptionHandler() != null) {
                own.uncaughtException(dying, thrown);
              }
            });
      }
      return thread;
    };
  }

  /** Returns a view of an executor that wraps each task. */
  public ExecutorService executor(ExecutorService executor) {
    return new GuardedExecutor(requireNonNull(executor, "executor"), this);
  }

  /**
   * Returns a view of a scheduler that wraps each task. A periodic task goes on after a failure,
   * unless the JVM is in doubt or a rule says {@code stopWorker}.
   */
  public ScheduledExecutorService scheduler(ScheduledExecutorService scheduler) {
    return new GuardedScheduler(requireNonNull(scheduler, "scheduler"), this);
  }

  /** Reports this future's failure, with the caller's MDC, and returns the same future. */
  @SuppressWarnings("FutureReturnValueIgnored") // The dependent stage exists only to report.
  public <T extends @Nullable Object> CompletableFuture<T> watch(CompletableFuture<T> future) {
    Submission submission = new Submission(mishap);
    future.whenComplete(
        (value, thrown) -> {
          if (thrown != null) {
            try (Registration entered = submission.enter()) {
              submission.report(thrown);
            }
          }
        });
    return future;
  }

  Runnable periodic(Runnable task) {
    return new GuardedRunnable(requireNonNull(task, "task"), new Submission(mishap), stopSchedules);
  }

  /** A task that may keep its failure from ending its schedule. */
  record GuardedRunnable(Runnable task, Submission submission, boolean alwaysThrows)
      implements Runnable, Comparable<GuardedRunnable> {
    /** For a pool with a priority queue. It fails just where the tasks themselves would have. */
    @SuppressWarnings("unchecked")
    @Override
    public int compareTo(GuardedRunnable other) {
      return ((Comparable<Runnable>) task).compareTo(other.task);
    }

    @Override
    public void run() {
      try (Registration entered = submission.enter()) {
        try {
          task.run();
        } catch (Throwable e) {
          if (submission.report(e) == Action.STOP || alwaysThrows) {
            throw e;
          }
        }
      }
    }
  }
}
