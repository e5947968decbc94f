package dev.mishap.concurrent;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** Wraps each task, and leaves all else to the executor. */
class GuardedExecutor implements ExecutorService {
  private final ExecutorService executor;
  final Tasks tasks;

  GuardedExecutor(ExecutorService executor, Tasks tasks) {
    this.executor = executor;
    this.tasks = tasks;
  }

  @Override
  public void execute(Runnable task) {
    executor.execute(tasks.runnable(task));
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return executor.submit(tasks.callable(task));
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return executor.submit(tasks.runnable(task), result);
  }

  @Override
  public Future<?> submit(Runnable task) {
    return executor.submit(tasks.runnable(task));
  }

  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> all)
      throws InterruptedException {
    return executor.invokeAll(wrap(all));
  }

  @Override
  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> all, long timeout, TimeUnit unit)
      throws InterruptedException {
    return executor.invokeAll(wrap(all), timeout, unit);
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> all)
      throws InterruptedException, ExecutionException {
    return executor.invokeAny(wrap(all));
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> all, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return executor.invokeAny(wrap(all), timeout, unit);
  }

  @Override
  public void shutdown() {
    executor.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    return executor.shutdownNow().stream()
        .map(task -> task instanceof Tasks.GuardedRunnable guarded ? guarded.task() : task)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  @Override
  public boolean isShutdown() {
    return executor.isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return executor.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return executor.awaitTermination(timeout, unit);
  }

  private <T> List<Callable<T>> wrap(Collection<? extends Callable<T>> all) {
    return all.stream().<Callable<T>>map(tasks::callable).toList();
  }
}
