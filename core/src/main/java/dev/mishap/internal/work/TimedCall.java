package dev.mishap.internal.work;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A write that may block for ever, as on a full pipe. It runs on a thread of its own, with the
 * caller's name and MDC, so that the caller can give up waiting. Used once. It is a class and no
 * lambda, which would cost a failing command a millisecond to link.
 */
public abstract class TimedCall implements Runnable {
  /** Even a healthy first write can take a while on a busy machine. */
  private static final long SHORTEST_WAIT = Duration.ofSeconds(1).toNanos();

  private @Nullable Map<String, String> mdc;
  private volatile @Nullable Throwable failure;
  private volatile boolean done;

  protected abstract void call();

  /** Returns whether the call ended in time, and throws what it threw. */
  public final boolean await(long nanos) {
    Thread thread;
    try {
      mdc = Slf4j.mdc();
      thread = Threads.daemon(Thread.currentThread().getName(), this);
      thread.start();
    } catch (Throwable noThread) {
      call();
      return true;
    }
    Threads.join(thread, System.nanoTime() + Math.max(nanos, SHORTEST_WAIT));
    if (failure instanceof RuntimeException exception) {
      throw exception;
    } else if (failure instanceof Error error) {
      throw error;
    }
    return done;
  }

  public final boolean isDone() {
    return done;
  }

  @Override
  public final void run() {
    try {
      Slf4j.setMdc(mdc);
      call();
    } catch (Throwable e) {
      failure = e;
    } finally {
      done = true;
    }
  }
}
