package dev.mishap;

import dev.mishap.concurrent.Tasks;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;

/** The ways in which UncaughtTest's children fail. */
final class Dying {
  private static Object[] hoard;

  private Dying() {}

  public static void main(String[] args) throws Exception {
    if (args[0].equals("earlier")) {
      Thread.setDefaultUncaughtExceptionHandler(
          (thread, thrown) -> System.out.println("earlier handler"));
    }
    Mishap mishap = Mishap.builder().on(IOException.class, rule -> rule.exitCode(74)).build();
    mishap.install();
    Registration registration = mishap.install();
    Runnable failing =
        () -> {
          throw new IllegalStateException("boom");
        };
    switch (args[0]) {
      case "thread" -> outlive(new Thread(failing, "helper"));
      case "fatal" ->
          outlive(
              new Thread(
                  () -> {
                    throw new InternalError("boom");
                  }));
      case "earlier" -> {
        outlive(new Thread(failing));
        registration.close();
        outlive(new Thread(failing));
      }
      case "hidden" -> {
        ExecutorService pool = Tasks.of(mishap).executor(Executors.newSingleThreadExecutor());
        Future<?> unused = pool.submit(failing);
        pool.execute(
            () -> {
              throw new IllegalStateException("bang");
            });
        pool.shutdown();
      }
      case "virtual" -> {
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        ThreadFactory factory =
            (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
        outlive(factory.newThread(failing));
        outlive(
            Tasks.of(mishap)
                .threadFactory(factory)
                .newThread(
                    () -> {
                      throw new IllegalStateException("bang");
                    }));
      }
      case "hook" -> {
        Thread main = Thread.currentThread();
        Runtime.getRuntime()
            .addShutdownHook(
                new Thread(
                    () -> {
                      while (main.isAlive()) {
                        LockSupport.park();
                      }
                    }));
        throw new IOException("boom");
      }
      case "heap" -> {
        while (true) {
          hoard = new Object[] {hoard};
        }
      }
      default -> {
        if (args[0].equals("lingering")) {
          new Thread(() -> new Semaphore(0).acquireUninterruptibly()).start();
        }
        throw new IOException("boom");
      }
    }
  }

  private static void outlive(Thread thread) throws InterruptedException {
    thread.start();
    thread.join();
    System.out.println("went on");
  }
}
