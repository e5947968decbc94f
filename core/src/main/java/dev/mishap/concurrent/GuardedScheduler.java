package dev.mishap.concurrent;

import java.util.concurrent.Callable;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/** Wraps each task, and leaves all else to the scheduler. */
final class GuardedScheduler extends GuardedExecutor implements ScheduledExecutorService {
  private final ScheduledExecutorService scheduler;

  GuardedScheduler(ScheduledExecutorService scheduler, Tasks tasks) {
    super(scheduler, tasks);
    this.scheduler = scheduler;
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return scheduler.schedule(tasks.runnable(task), delay, unit);
  }

  @Override
  public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
    return scheduler.schedule(tasks.callable(task), delay, unit);
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long delay, long period, TimeUnit unit) {
    return scheduler.scheduleAtFixedRate(tasks.periodic(task), delay, period, unit);
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long first, long delay, TimeUnit unit) {
    return scheduler.scheduleWithFixedDelay(tasks.periodic(task), first, delay, unit);
  }
}
