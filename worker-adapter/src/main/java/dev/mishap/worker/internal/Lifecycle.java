package dev.mishap.worker.internal;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.WorkerState;
import dev.mishap.worker.WorkerState.Status;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A worker's state, its waits, and the loop that connects again. */
public final class Lifecycle {
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(30);

  /**
   * A crash redelivers innocent messages too, so the first few deliveries cost no attempt. Later
   * ones do, so that a failing message is dead-lettered before the broker's own limit drops it.
   */
  private static final int FREE_DELIVERIES = 4;

  private static final long FIRST_RECOVERY_MILLIS = 200;
  private static final long LONGEST_RECOVERY_MILLIS = 10_000;

  /** One connection's worth of consuming. */
  public interface Connected {
    /** Returns when the worker is to end, and throws when the connection is lost. */
    void consume() throws Exception;
  }

  /** Sends one dead letter, and returns once the broker has it or holds it in a transaction. */
  public interface Courier {
    void send(Verdict verdict) throws Exception;
  }

  private final Mishap mishap;
  private final String name;
  private final CountDownLatch ending = new CountDownLatch(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final AtomicReference<@Nullable Thread> runner = new AtomicReference<>();
  private volatile WorkerState state = new WorkerState(Status.STARTING, "");
  private WorkerState last = new WorkerState(Status.CLOSED, "closed");
  private int troubles;
  private boolean interrupted;
  private boolean quit;

  public Lifecycle(Mishap mishap, String source) {
    this.mishap = mishap;
    this.name = "the worker on " + source;
  }

  public WorkerState state() {
    return state;
  }

  /** Whether to take another message. Holds back an interrupt, which would break the clean-up. */
  public boolean running() {
    if (Thread.interrupted()) {
      interrupted = true;
      end(new WorkerState(Status.CLOSED, "interrupted"));
    }
    return ending.getCount() > 0;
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
    } finally {
      state = last;
      ended.countDown();
    }
    if (quit) {
      mishap.exit(1);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void connect(Connected connection) {
    try {
      connection.consume();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (Exception e) {
      if (running()) {
        pause(trouble("cannot use the broker", e));
      }
    } catch (Throwable e) {
      stop("cannot go on", e);
    }
  }

  public void close() {
    ending.countDown();
    Thread thread = runner.get();
    if (thread == null) {
      state = last;
    } else if (thread != Thread.currentThread()) {
      try {
        boolean unused = ended.await(CLOSE_WAIT.toMillis(), TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Waits, and returns false if the worker is to end instead. */
  private boolean pause(Duration time) {
    try {
      boolean unused = ending.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return running();
  }

  /** Notes that the broker answers. */
  public void healthy() {
    if (state.status() != Status.RUNNING) {
      troubles = 0;
      state = new WorkerState(Status.RUNNING, "");
    }
  }

  /** Reports a failure of the broker, and returns how long to wait before trying again. */
  public Duration trouble(String what, Throwable cause) {
    state =
        new WorkerState(
            Status.RECOVERING,
            what + "; see incident " + report(what + " and will try again", cause));
    return Duration.ofMillis(
        Math.min(FIRST_RECOVERY_MILLIS << Math.min(troubles++, 10), LONGEST_RECOVERY_MILLIS));
  }

  /** Reports a failure that trying again cannot cure, and ends the worker. */
  public void stop(String what, Throwable cause) {
    end(
        new WorkerState(
            Status.STOPPED, what + "; see incident " + report(what + " and stops", cause)));
  }

  /** Ends the worker if the verdict calls for it, and returns the verdict. */
  public Verdict obey(Verdict verdict) {
    quit |= verdict.quit();
    if (verdict.incident() != null && (verdict.action() == Action.STOP || verdict.quit())) {
      end(new WorkerState(Status.STOPPED, "stopped by incident " + verdict.incident()));
    }
    boolean unused = running();
    return verdict;
  }

  /**
   * Tries a message until it is settled, waiting here between attempts, and returns whether to
   * acknowledge it. It is never handed back to wait: brokers count that, and may drop it in the
   * end.
   */
  public boolean settle(
      int deliveries,
      IntFunction<Verdict> attempt,
      String source,
      BooleanSupplier connected,
      Courier courier) {
    for (int i = Math.max(1, deliveries - FREE_DELIVERIES); connected.getAsBoolean(); i++) {
      Verdict verdict = obey(attempt.apply(i));
      if (verdict.action() == Action.DEAD_LETTER) {
        return deadLetter(verdict, source, connected, courier);
      }
      if (verdict.action() != Action.RETRY) {
        return verdict.action() != Action.STOP;
      }
      if (!pause(verdict.delay())) {
        break;
      }
    }
    return false;
  }

  private boolean deadLetter(
      Verdict verdict, String source, BooleanSupplier connected, Courier courier) {
    do {
      try {
        courier.send(verdict);
        return true;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } catch (Exception e) {
        pause(trouble("cannot send a dead letter to " + DeadLetterFormat.destination(source), e));
      }
    } while (running() && connected.getAsBoolean());
    return false;
  }

  private String report(String what, Throwable cause) {
    return mishap
        .handle(new BrokerFailure(name + " " + what, cause), Channel.of(Channel.Kind.REPORT, name))
        .id();
  }

  private void end(WorkerState why) {
    if (last.status() != Status.STOPPED) {
      last = why;
    }
    ending.countDown();
  }

  /**
   * Says what the worker could not do, and keeps the application's rules from matching the cause.
   */
  private static final class BrokerFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BrokerFailure(String message, Throwable cause) {
      super(message, cause);
    }
  }
}
