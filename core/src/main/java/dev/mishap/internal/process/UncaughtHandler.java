package dev.mishap.internal.process;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Registration;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.Causes;
import dev.mishap.internal.work.Threads;
import dev.mishap.internal.work.TimedCall;
import org.jspecify.annotations.Nullable;

/** The default uncaught-exception handler. Installed at start-up, so it uses no lambdas. */
public final class UncaughtHandler implements Thread.UncaughtExceptionHandler, Registration {
  private final Mishap mishap;
  private final Settings settings;
  private final HeapReserve reserve;
  private final @Nullable LoggedExceptions logged;
  private final Thread.@Nullable UncaughtExceptionHandler earlier;
  private final @Nullable Thread main =
      isMain(Thread.currentThread()) ? Thread.currentThread() : null;
  private volatile boolean closed;

  private UncaughtHandler(
      Mishap mishap, Settings settings, HeapReserve reserve, @Nullable LoggedExceptions logged) {
    this.mishap = mishap;
    this.settings = settings;
    this.reserve = reserve;
    this.logged = logged;
    this.earlier = Thread.getDefaultUncaughtExceptionHandler();
  }

  public static synchronized Registration install(
      Mishap mishap, Settings settings, HeapReserve reserve, @Nullable LoggedExceptions logged) {
    if (logged != null) {
      logged.start();
    }
    if (Thread.getDefaultUncaughtExceptionHandler() instanceof UncaughtHandler current
        && current.mishap == mishap
        && !current.closed) {
      return current;
    }
    UncaughtHandler handler = new UncaughtHandler(mishap, settings, reserve, logged);
    reserve.hold();
    Thread.setDefaultUncaughtExceptionHandler(handler);
    return handler;
  }

  @Override
  public void close() {
    synchronized (UncaughtHandler.class) {
      if (!closed) {
        reserve.drop();
        if (logged != null) {
          logged.close();
        }
      }
      closed = true;
      if (Thread.getDefaultUncaughtExceptionHandler() == this) {
        Thread.UncaughtExceptionHandler restored = earlier;
        while (restored instanceof UncaughtHandler other && other.closed) {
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
    reserve.releaseIfNeeded(thrown);
    Dying channel = new Dying(thread, thrown);
    Outcome outcome = mishap.handle(thrown, channel);
    boolean exits = outcome.quit() || channel.endsProcess();
    try {
      Print print = new Print(outcome.body());
      if (exits) {
        // Standard error can be a full pipe too, and the process must end all the same.
        print.await(settings.duration(Setting.EXIT_DEADLINE).toNanos() / 4);
      } else {
        print.call();
      }
      chain(thread, thrown);
    } finally {
      if (exits) {
        mishap.exit(outcome.exitCode());
      }
    }
  }

  private void chain(Thread thread, Throwable thrown) {
    Thread.UncaughtExceptionHandler foreign = earlier;
    while (foreign instanceof UncaughtHandler other) {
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

  private static final class Print extends TimedCall {
    private final String text;

    Print(String text) {
      this.text = text;
    }

    @Override
    protected void call() {
      System.err.print(text);
      System.err.flush();
    }
  }

  private final class Dying implements Channel {
    private final Thread thread;
    private final Throwable thrown;

    Dying(Thread thread, Throwable thrown) {
      this.thread = thread;
      this.thrown = thrown;
    }

    @Override
    public Kind kind() {
      return Kind.THREAD;
    }

    @Override
    public String name() {
      return Threads.name(thread);
    }

    @Override
    public boolean endsProcess() {
      return exits(thread, thrown);
    }
  }

  /** No API names the main thread. It is the first that is not the JVM's own: id 1, later 3. */
  @SuppressWarnings("deprecation") // threadId() needs Java 19.
  private static boolean isMain(Thread thread) {
    return thread.getId() == 1 || (thread.getId() < 10 && thread.getName().equals("main"));
  }
}
