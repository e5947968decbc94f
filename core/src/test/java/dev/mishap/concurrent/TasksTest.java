package dev.mishap.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Registration;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.MDC;

@SuppressWarnings("FutureReturnValueIgnored") // Unread futures are the subject.
class TasksTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private final Mishap mishap = Mishap.create();
  private final Tasks tasks = Tasks.of(mishap);
  private final ScheduledExecutorService plain = Executors.newSingleThreadScheduledExecutor();
  private final ScheduledExecutorService pool = tasks.scheduler(plain);

  @AfterEach
  void stop() {
    pool.shutdownNow();
  }

  private static Object fail() {
    throw new IllegalStateException("hidden");
  }

  @Test
  void unreadFutureIsReportedWithTheSubmittersMdc() throws Exception {
    try (MDC.MDCCloseable trace = MDC.putCloseable("trace", "t-1")) {
      pool.submit(TasksTest::fail);
    }
    assertThat(plain.submit(() -> MDC.get("trace")).get()).isNull();
    assertThat(log.only().getMDCPropertyMap()).containsEntry("trace", "t-1");
  }

  @Test
  void failureStillReachesItsReaderAndIsLoggedOnce() {
    try (Registration request = mishap.begin()) {
      Throwable thrown = catchThrowable(() -> pool.submit(TasksTest::fail).get());
      assertThat(thrown).isInstanceOf(ExecutionException.class).hasRootCauseMessage("hidden");
      assertThat(mishap.handle(thrown, Channel.of(Channel.Kind.HTTP, "GET /")).id())
          .isEqualTo(Fixtures.idIn(log.only().getFormattedMessage()));
    }
  }

  @Test
  void everyWayToSubmitReports() throws Exception {
    List<Callable<Object>> failing = List.of(TasksTest::fail);
    pool.execute(TasksTest::fail);
    pool.submit(TasksTest::fail, 1);
    pool.schedule(TasksTest::fail, 0, TimeUnit.SECONDS);
    pool.invokeAll(failing);
    assertThat(catchThrowable(() -> pool.invokeAny(failing))).hasRootCauseMessage("hidden");
    assertThat(log.events()).hasSize(5);
  }

  @Test
  void scheduleGoesOnUnlessToldToStop() {
    AtomicInteger runs = new AtomicInteger();
    pool.scheduleAtFixedRate(
        () -> {
          if (runs.incrementAndGet() == 1) {
            fail();
          }
        },
        0,
        1,
        TimeUnit.MILLISECONDS);
    await().until(() -> runs.get() > 3);
    assertThat(log.events()).hasSize(1);
    assertThatThrownBy(
            tasks
                    .stoppingSchedules()
                    .scheduler(plain)
                    .scheduleWithFixedDelay(TasksTest::fail, 0, 1, TimeUnit.MILLISECONDS)
                ::get)
        .hasRootCauseMessage("hidden");
    assertThat(log.events()).hasSize(2);
  }

  @Test
  void cancellationIsNoFailure() throws Exception {
    CountDownLatch started = new CountDownLatch(1);
    Future<Object> running =
        pool.submit(
            () -> {
              started.countDown();
              return new SynchronousQueue<>().take();
            });
    started.await();
    running.cancel(true);
    tasks.watch(new CompletableFuture<>()).cancel(false);
    plain.submit(() -> {}).get();
    assertThat(log.events()).isEmpty();
  }

  @Test
  void watchedFutureIsReportedAndUnchanged() {
    CompletableFuture<Object> future = new CompletableFuture<>();
    assertThat(tasks.watch(future)).isSameAs(future);
    future.completeExceptionally(new IOException("hidden"));
    assertThat(log.only().getFormattedMessage()).contains("IOException: hidden");
  }

  @Test
  void factoryKeepsAThreadsOwnHandler() throws Exception {
    CompletableFuture<Throwable> heard = new CompletableFuture<>();
    tasks
        .threadFactory(
            task -> {
              Thread thread = new Thread(task);
              thread.setUncaughtExceptionHandler((dying, thrown) -> heard.complete(thrown));
              return thread;
            })
        .newThread(TasksTest::fail)
        .start();
    assertThat(heard.get()).hasMessage("hidden");
    assertThat(log.events()).hasSize(1);
  }

  @Test
  void priorityPoolStillOrdersItsTasks() {
    record Job(int rank) implements Runnable, Comparable<Job> {
      @Override
      public void run() {
        new Semaphore(0).acquireUninterruptibly(rank);
      }

      @Override
      public int compareTo(Job other) {
        return Integer.compare(rank, other.rank);
      }
    }
    ExecutorService ranked =
        tasks.executor(
            new ThreadPoolExecutor(
                0, 1, 0, TimeUnit.SECONDS, new PriorityBlockingQueue<>(), task -> null));
    Stream.of(2, 1).map(Job::new).forEach(ranked::execute);
    assertThat(ranked.shutdownNow()).containsExactly(new Job(1), new Job(2));
  }
}
