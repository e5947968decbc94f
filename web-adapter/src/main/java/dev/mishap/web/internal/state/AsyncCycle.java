package dev.mishap.web.internal.state;

import dev.mishap.Registration;
import jakarta.servlet.AsyncContext;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One async cycle: its running tasks, and whether the application or Mishap has ended it. */
public final class AsyncCycle {
  private enum Party {
    NOBODY,
    APPLICATION,
    MISHAP
  }

  private final AsyncContext context;
  private final AsyncListeners listeners;
  private final Runnable beforeEnd;
  private final AtomicReference<Party> endedBy = new AtomicReference<>(Party.NOBODY);
  private final Map<Thread, CountDownLatch> tasks = new ConcurrentHashMap<>();
  private volatile boolean completeHeldBack;
  private volatile @Nullable Thread tellingOfFailure;

  /**
   * @param context the container's own
   * @param beforeEnd runs just before the application's complete or dispatch is passed on
   */
  public AsyncCycle(AsyncContext context, AsyncListeners listeners, Runnable beforeEnd) {
    this.context = context;
    this.listeners = listeners;
    this.beforeEnd = beforeEnd;
  }

  public AsyncListeners listeners() {
    return listeners;
  }

  /** Whether the application has yet to complete or dispatch. */
  public boolean open() {
    return endedBy.get() == Party.NOBODY;
  }

  /** Takes the ending of the cycle from the application, unless it came first. */
  public boolean seize() {
    return endedBy.compareAndSet(Party.NOBODY, Party.MISHAP);
  }

  /** Ends the cycle. A transfer can be aborted only from a dispatch, by throwing. */
  public void finish(boolean abort) {
    try {
      if (abort) {
        context.dispatch();
      } else {
        context.complete();
      }
    } catch (IllegalStateException alreadyEnded) {
      // The container ended it first.
    }
  }

  /**
   * Passes on the application's complete or dispatch. A task that finishes after Mishap has ended
   * the cycle has done nothing wrong, so its call is dropped.
   */
  public void endByApplication(Runnable call) {
    completeIfHeldBack();
    Party before = endedBy.compareAndExchange(Party.NOBODY, Party.APPLICATION);
    if (before == Party.MISHAP) {
      return;
    }
    beforeEnd.run();
    try {
      call.run();
    } catch (RuntimeException refused) {
      endedBy.set(before);
      throw refused;
    }
  }

  /** Holds back the application's complete, which might pass a failure off as a success. */
  public void holdBackComplete() {
    completeHeldBack = true;
  }

  public boolean completeHeldBack() {
    return completeHeldBack;
  }

  /** Carries out such a call, unless the cycle has been ended since. */
  public void completeIfHeldBack() {
    if (completeHeldBack && endedBy.compareAndSet(Party.NOBODY, Party.APPLICATION)) {
      beforeEnd.run();
      finish(false);
    }
  }

  /** Notes that this thread runs a task, until the result is closed, which opens the latch. */
  public Registration beginTask(CountDownLatch ended) {
    tasks.put(Thread.currentThread(), ended);
    return () -> {
      tasks.remove(Thread.currentThread());
      ended.countDown();
    };
  }

  /** Returns the latch of the task that this thread runs, or null if it runs none. */
  public @Nullable CountDownLatch currentTask() {
    return tasks.get(Thread.currentThread());
  }

  /** Tells the given listener of a failure, and then the cycle's own. */
  public void tellOfFailure(Throwable thrown, Consumer<Throwable> first) {
    tellingOfFailure = Thread.currentThread();
    try {
      first.accept(thrown);
      listeners.tellOfCaught(thrown);
    } finally {
      tellingOfFailure = null;
    }
  }

  /** Whether this thread is inside {@link #tellOfFailure}. */
  public boolean isTellingOfFailure() {
    return tellingOfFailure == Thread.currentThread();
  }
}
