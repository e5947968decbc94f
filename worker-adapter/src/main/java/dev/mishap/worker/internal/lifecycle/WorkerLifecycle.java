package dev.mishap.worker.internal.lifecycle;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.WorkerState;
import dev.mishap.worker.WorkerState.Status;
import dev.mishap.worker.internal.attempt.OutageTracker;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.log.WorkerLog;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Holds a worker's state, connects again after a lost connection, and ends the worker's waits when
 * it is closed.
 */
public final class WorkerLifecycle {
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(30);
  private static final WorkerState BROKEN =
      new WorkerState(Status.STOPPED, "stopped by a failure that it could not report");
  private static final long FIRST_RECOVERY_MILLIS = 200;
  private static final long LONGEST_RECOVERY_MILLIS = 10_000;

  /** Opens one connection to the broker, and consumes over it. */
  public interface Connected {
    /** Returns when the worker is to end, and throws when the connection is lost. */
    void consume() throws Exception;
  }

  private final Mishap mishap;
  private final String source;
  private final OutageTracker outage;
  private final @Nullable MessageHost host;
  private final Watchdog watchdog = new Watchdog(this);
  private final CountDownLatch ending = new CountDownLatch(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final AtomicReference<@Nullable Thread> runner = new AtomicReference<>();
  private final AtomicInteger failuresInARow = new AtomicInteger();
  private volatile WorkerState state = new WorkerState(Status.STARTING, "");
  private volatile WorkerState finalState = new WorkerState(Status.CLOSED, "closed");
  private boolean interrupted;
  private boolean quit;

  public WorkerLifecycle(Mishap mishap, String source) {
    this(mishap, source, new OutageTracker(System::nanoTime), null);
  }

  /**
   * Creates a lifecycle that, if it has a host, lasts for just one message which that framework has
   * received.
   */
  public WorkerLifecycle(
      Mishap mishap, String source, OutageTracker outage, @Nullable MessageHost host) {
    this.mishap = mishap;
    this.source = source;
    this.outage = outage;
    this.host = host;
  }

  /**
   * Ends a hosted lifecycle. If a worker would have stopped, this stops the host. It also carries
   * out a requested exit, and restores an interrupt.
   */
  public void returnToHost() {
    if (host != null && finalState.status() == Status.STOPPED) {
      warn(
          "is "
              + (finalState.reason().startsWith("stopped") ? "" : "stopped: it ")
              + finalState.reason());
      host.stop();
    }
    if (quit) {
      // Exit from another thread, because the framework's shutdown hook waits for this one.
      new Thread(() -> mishap.exit(1), "mishap-exit").start();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private String name() {
    return (host == null ? "worker on " : "listener on ") + source;
  }

  public WorkerState state() {
    WorkerState now = state;
    String waiting = outage.reason();
    return now.status() == Status.RUNNING && waiting != null
        ? new WorkerState(Status.RECOVERING, waiting)
        : now;
  }

  public OutageTracker outage() {
    return outage;
  }

  public Watchdog watchdog() {
    return watchdog;
  }

  /**
   * Whether to take another message. An interrupt ends the worker, but its flag stays cleared until
   * the clean-up is done, as the broker's client would fail on it.
   */
  public boolean running() {
    if (Thread.interrupted() && !watchdog.hasInterrupted()) {
      interrupted = true;
      end(new WorkerState(Status.CLOSED, "interrupted"));
    }
    return !isEnding() && (host == null || host.isRunning());
  }

  boolean isEnding() {
    return ending.getCount() == 0;
  }

  /** Runs a worker whose client may block for ever, with a {@link Watchdog} beside it. */
  public void runWatched(Connected connection) {
    run(
        () -> {
          watchdog.start("mishap-watchdog " + source);
          try {
            connection.consume();
          } finally {
            watchdog.stop();
          }
        });
  }

  public void run(Connected connection) {
    if (!runner.compareAndSet(null, Thread.currentThread())) {
      if (ended.getCount() == 0) {
        return;
      }
      throw new IllegalStateException("This worker is already running; build one for each thread");
    }
    try {
      while (running()) {
        connect(connection);
      }
    } catch (Throwable e) {
      // Reporting a failure has itself failed. A health check must still see that the worker
      // stopped.
      finalState = finalState.status() == Status.STOPPED ? finalState : BROKEN;
      printLastResort(e);
    } finally {
      state = finalState;
      ended.countDown();
    }
    if (quit) {
      mishap.exit(1);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static void printLastResort(Throwable failure) {
    try {
      System.err.println("A Mishap worker stops on " + failure.getClass().getName());
    } catch (Throwable again) {
      // Out of memory even for that.
    }
  }

  private void connect(Connected connection) {
    try {
      connection.consume();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (PermanentFailure e) {
      stop(e);
    } catch (Exception e) {
      if (running()) {
        pause(reportRecoverable("cannot use the broker", e));
      }
    } catch (Throwable e) {
      stop(new PermanentFailure("cannot go on", e));
    }
  }

  public void close() {
    ending.countDown();
    Thread thread = runner.get();
    if (thread == null) {
      state = finalState;
    } else if (thread != Thread.currentThread()) {
      try {
        long end = System.nanoTime() + CLOSE_WAIT.toNanos();
        boolean over;
        // A handler that has called exit waits for the shutdown hooks, and this may be one.
        do {
          over = ended.await(200, TimeUnit.MILLISECONDS);
        } while (!over && System.nanoTime() - end < 0 && !WorkerStack.isExiting(thread));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Waits, and returns false if the worker is to end instead. */
  public boolean pause(Duration time) {
    watchdog.suspend();
    try {
      boolean unused = ending.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    watchdog.resume();
    return running();
  }

  /** Notes that the broker answers. */
  public void healthy() {
    watchdog.resume();
    if (state.status() != Status.RUNNING) {
      failuresInARow.set(0);
      state = new WorkerState(Status.RUNNING, "");
    }
  }

  /** Reports a failure that can heal, and returns how long to wait before trying again. */
  public Duration reportRecoverable(String what, @Nullable Throwable cause) {
    state = new WorkerState(Status.RECOVERING, report(what, "will try again", cause));
    return Duration.ofMillis(
        Math.min(
            FIRST_RECOVERY_MILLIS << Math.min(failuresInARow.getAndIncrement(), 10),
            LONGEST_RECOVERY_MILLIS));
  }

  /** Reports a failure that trying again cannot cure, and ends the worker. */
  public void stop(PermanentFailure failure) {
    end(new WorkerState(Status.STOPPED, report(failure.reason(), "stops", failure.getCause())));
  }

  /** Ends the worker if the verdict calls for it, and returns the verdict. */
  public Verdict endIfRequired(Verdict verdict) {
    if (verdict.incident() != null && (verdict.action() == Action.STOP || verdict.quit())) {
      quit |= verdict.quit();
      end(new WorkerState(Status.STOPPED, "stopped by incident " + verdict.incident()));
    }
    boolean unused = running();
    return verdict;
  }

  /** Logs a warning that completes the sentence "The worker on orders ...". */
  public void warn(String what) {
    WorkerLog.warn("The " + name() + " " + what);
  }

  private String report(String what, String next, @Nullable Throwable cause) {
    String name = "the " + name();
    BrokerFailure failure = new BrokerFailure(name + " " + what + "; it " + next, cause);
    return what
        + "; see incident "
        + mishap.handle(failure, Channel.of(Channel.Kind.REPORT, name)).id();
  }

  private void end(WorkerState why) {
    if (finalState.status() != Status.STOPPED) {
      finalState = why;
    }
    ending.countDown();
  }

  /**
   * Says what the worker could not do, and keeps the application's rules from matching the cause.
   */
  private static final class BrokerFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BrokerFailure(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }
}
