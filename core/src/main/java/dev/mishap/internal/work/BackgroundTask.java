package dev.mishap.internal.work;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A daemon thread that exists only while it has work, and that a normal exit waits for. */
public final class BackgroundTask {
  private final CountDownLatch hurry = new CountDownLatch(1);
  private final Thread thread;
  private final Thread hook;
  private volatile boolean startedDuringExit;

  private BackgroundTask(String name, Consumer<BackgroundTask> task, Runnable atExit) {
    hook = Threads.daemon(name + "-exit", atExit);
    thread =
        Threads.daemon(
            name,
            () -> {
              try {
                task.accept(this);
              } finally {
                removeHook();
              }
            });
  }

  /**
   * Starts a task, which should end soon after {@link #hurried} turns true, and which {@code
   * atExit} should finish.
   */
  public static BackgroundTask start(String name, Consumer<BackgroundTask> task, Runnable atExit) {
    BackgroundTask background = new BackgroundTask(name, task, atExit);
    try {
      Runtime.getRuntime().addShutdownHook(background.hook);
    } catch (IllegalStateException shuttingDown) {
      background.startedDuringExit = true;
      background.hurry.countDown();
    }
    background.thread.start();
    return background;
  }

  /** Whether the process was already ending, so that no exit will wait for the task. */
  public boolean startedDuringExit() {
    return startedDuringExit;
  }

  /** Whether someone is waiting for the task to end. */
  public boolean hurried() {
    return hurry.getCount() == 0;
  }

  /** Waits, unless or until the task is hurried. */
  public void pause(Duration time) {
    try {
      boolean unused = hurry.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      hurry.countDown();
    }
  }

  /** Asks the task to end soon. */
  public void hurry() {
    hurry.countDown();
  }

  /** Hurries the task and waits for it, until a value of System.nanoTime. */
  public void finish(long deadline) {
    hurry.countDown();
    Threads.join(thread, deadline);
  }

  private void removeHook() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is already running, and ends when this thread does.
    }
  }
}
