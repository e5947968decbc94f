package dev.mishap;

import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.Causes;
import dev.mishap.internal.work.Threads;
import org.jspecify.annotations.Nullable;

/** The default uncaught-exception handler. Installed at start-up, so it uses no lambdas. */
final class Uncaught implements Thread.UncaughtExceptionHandler, Registration {
  private final Mishap mishap;
  private final Settings settings;
  private final Thread.@Nullable UncaughtExceptionHandler earlier;
  private final @Nullable Thread main =
      isMain(Thread.currentThread()) ? Thread.currentThread() : null;
  private volatile boolean closed;

  private Uncaught(Mishap mishap, Settings settings) {
    this.mishap = mishap;
    this.settings = settings;
    this.earlier = Thread.getDefaultUncaughtExceptionHandler();
  }

  static synchronized Registration install(Mishap mishap, Settings settings) {
    if (Thread.getDefaultUncaughtExceptionHandler() instanceof Uncaught current
        && current.mishap == mishap
        && !current.closed) {
      return current;
    }
    Uncaught handler = new Uncaught(mishap, settings);
    mishap.reserve.hold();
    Thread.setDefaultUncaughtExceptionHandler(handler);
    return handler;
  }

  @Override
  public void close() {
    synchronized (Uncaught.class) {
      if (!closed) {
        mishap.reserve.drop();
      }
      closed = true;
      if (Thread.getDefaultUncaughtExceptionHandler() == this) {
        Thread.UncaughtExceptionHandler restored = earlier;
        while (restored instanceof Uncaught other && other.closed) {
          restored = other.earlier;
        }
        Thread.setDefaultUncaughtExceptionHandler(restored);
      }
    }
  }

  @Override
  public void uncaughtException(Thread thread, Throwable thrown) {
    if (closed) {
      // A later handler still delegates to this one.
      if (earlier != null) {
        earlier.uncaughtException(thread, thrown);
      } else {
        thrown.printStackTrace();
      }
      return;
    }
    mishap.reserve.releaseIfNeeded(thrown);
    Outcome outcome = mishap.handle(thrown, Channel.of(Channel.Kind.THREAD, Threads.name(thread)));
    try {
      System.err.print(outcome.body());
      System.err.flush();
      chain(thread, thrown);
    } finally {
      if (outcome.quit() || exits(thread, thrown)) {
        mishap.exit(outcome.exitCode());
      }
    }
  }

  private void chain(Thread thread, Throwable thrown) {
    Thread.UncaughtExceptionHandler foreign = earlier;
    while (foreign instanceof Uncaught other) {
      foreign = other.earlier;
    }
    if (foreign != null && settings.text(Setting.EARLIER_HANDLER).equals("chain")) {
      try {
        foreign.uncaughtException(thread, thrown);
      } catch (Throwable e) {
        mishap.report(e);
      }
    }
  }

  private boolean exits(Thread thread, Throwable thrown) {
    boolean onMain = thread == main || isMain(thread);
    return switch (settings.text(Setting.EXIT_ON)) {
      case "never" -> false;
      case "main" -> onMain;
      case "fatal" -> onMain || Causes.isFatal(Causes.unwrap(thrown));
      default -> true;
    };
  }

  /** No API names the main thread. It is the first that is not the JVM's own: id 1, later 3. */
  @SuppressWarnings("deprecation") // threadId() needs Java 19.
  private static boolean isMain(Thread thread) {
    return thread.getId() == 1 || (thread.getId() < 10 && thread.getName().equals("main"));
  }
}
