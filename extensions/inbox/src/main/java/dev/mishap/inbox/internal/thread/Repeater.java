package dev.mishap.inbox.internal.thread;

import dev.mishap.IncidentStore;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a job in rounds, on a thread that exists only while a round is due. Deadlines are values of
 * System.nanoTime. Thread-safe.
 */
public final class Repeater {
  /** The work. */
  public interface Job {
    /** Does one round. It must not throw. */
    Pause run();

    /** Is called last on a thread that ends. */
    default void rest() {}
  }

  /**
   * What follows a round.
   *
   * @param least how long to wait even if there is new work
   * @param most how long to wait if there is none, or null to wait until there is
   */
  public record Pause(Duration least, @Nullable Duration most) {
    public static final Pause UNTIL_WOKEN = new Pause(Duration.ZERO, null);

    public static Pause exactly(Duration time) {
      return new Pause(time, time);
    }
  }

  private final IncidentStore.Host host;
  private final String name;
  private final Job job;

  /** The latest thread. After its last round, it may still be in {@link Job#rest}. */
  private @Nullable Thread thread;

  private boolean running;
  private @Nullable Long timer;
  private long notBefore = System.nanoTime();
  private boolean woken;
  private boolean hurried;
  private boolean retiring;
  private long begun;
  private long ended;

  public Repeater(IncidentStore.Host host, String name, Job job) {
    this.host = host;
    this.name = name;
    this.job = job;
  }

  /** Says that there is new work. */
  public synchronized void wake() {
    woken = true;
    ensureThread();
  }

  /** Asks for a round after this time, unless a timer is set already. */
  public synchronized void wakeAfter(Duration time) {
    if (timer == null) {
      timer = System.nanoTime() + time.toNanos();
    }
    ensureThread();
  }

  /** Asks for a round at once, and returns whether it has ended by the deadline. */
  public synchronized boolean runNow(long deadline) {
    long round = begun + 1;
    hurried = true;
    ensureThread();
    return await(() -> ended >= round, deadline);
  }

  /**
   * Cancels the timer, and waits for the thread to end. Work that has been announced still runs.
   */
  public void retire(long deadline) {
    Thread ending;
    synchronized (this) {
      ending = thread;
      timer = null;
      retiring = true;
      hurried |= woken;
      notifyAll();
      if (ending == null || !await(() -> !running || !retiring, deadline) || !retiring) {
        return;
      }
    }
    try {
      TimeUnit.NANOSECONDS.timedJoin(ending, deadline - System.nanoTime());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Whether the caller is the job itself, which must not wait for its own round. */
  private boolean isCurrent() {
    return thread == Thread.currentThread();
  }

  private void ensureThread() {
    retiring = false;
    if (!running) {
      Thread started = host.newThread(name, this::loop);
      started.start();
      thread = started;
      running = true;
    }
    notifyAll();
  }

  /** Waits even on an interrupted thread, as one that is being shut down often is. */
  private boolean await(BooleanSupplier condition, long deadline) {
    boolean interrupted = false;
    while (!condition.getAsBoolean() && deadline - System.nanoTime() > 0 && !isCurrent()) {
      interrupted |= pause(deadline);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return condition.getAsBoolean();
  }

  /** Returns whether the wait was interrupted. */
  private boolean pause(long until) {
    try {
      TimeUnit.NANOSECONDS.timedWait(this, until - System.nanoTime());
      return false;
    } catch (InterruptedException e) {
      return true;
    }
  }

  private void loop() {
    while (awaitTurn()) {
      Pause pause;
      try {
        pause = job.run();
      } catch (Throwable e) {
        // The job catches its own failures, but a full heap can also fail the code that does so.
        pause = Pause.exactly(Duration.ofSeconds(1));
      }
      end(pause);
    }
    job.rest();
  }

  private synchronized boolean awaitTurn() {
    while (!hurried) {
      Long due = woken ? Long.valueOf(notBefore) : timer;
      if (due == null) {
        running = false;
        notifyAll();
        return false;
      }
      if (due - System.nanoTime() <= 0) {
        break;
      }
      boolean unused = pause(due);
    }
    woken = false;
    hurried = false;
    timer = null;
    begun++;
    return true;
  }

  private synchronized void end(Pause pause) {
    long now = System.nanoTime();
    Duration most = pause.most();
    notBefore = now + pause.least().toNanos();
    timer = most == null || retiring ? null : now + most.toNanos();
    ended++;
    notifyAll();
  }
}
