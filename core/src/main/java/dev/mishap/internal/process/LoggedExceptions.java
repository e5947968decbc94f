package dev.mishap.internal.process;

import dev.mishap.Mishap;
import dev.mishap.Registration;
import dev.mishap.internal.pipeline.Configuration;
import dev.mishap.internal.pipeline.Pipeline;
import dev.mishap.internal.report.Log;
import dev.mishap.internal.report.LoggedChannel;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.work.Lineage;
import dev.mishap.internal.work.Slf4j;
import dev.mishap.internal.work.Work;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Makes incidents of the exceptions that are logged at ERROR. All the Mishaps that want them share
 * one hook in the logging back end, and each exception goes to one of them.
 */
public final class LoggedExceptions implements Registration {
  /** The one that was started last comes first. */
  private static final List<LoggedExceptions> STARTED = new CopyOnWriteArrayList<>();

  private static @Nullable Registration hook;

  private final Mishap mishap;
  private final Pipeline pipeline;
  private final ClassLoader loader;
  private final LoopBreaker loops;
  private final boolean askedFor;

  public LoggedExceptions(Mishap mishap, Pipeline pipeline, Configuration configuration) {
    this.mishap = mishap;
    this.pipeline = pipeline;
    this.loader = configuration.loader();
    this.askedFor = configuration.settings().flag(Setting.CAPTURE_LOGGED);
    this.loops =
        new LoopBreaker(
            configuration.clock(), configuration.settings().duration(Setting.STORM_WINDOW));
  }

  /** Starts, or goes on as the one that gets what is logged outside any Mishap's work. */
  public void start() {
    synchronized (STARTED) {
      STARTED.add(0, this);
      if (STARTED.lastIndexOf(this) > 0) {
        STARTED.remove(STARTED.lastIndexOf(this));
      }
      if (hook == null) {
        hook = attach();
      }
    }
  }

  @Override
  public void close() {
    synchronized (STARTED) {
      STARTED.remove(this);
      if (STARTED.isEmpty() && hook != null) {
        hook.close();
        hook = null;
      }
    }
  }

  /** Claims what is logged during the work that has just begun on this thread. */
  public void claimWork() {
    Lineage lineage = Work.currentLineage();
    if (lineage != null) {
      lineage.setOwner(this);
    }
  }

  private @Nullable Registration attach() {
    try {
      // By name, so that no class of an absent library is loaded.
      return Slf4j.HAS_BACKEND
              && Log.logger().getClass().getName().equals("ch.qos.logback.classic.Logger")
          ? LogbackHook.attach(LoggerFactory.getILoggerFactory())
          : Log4jHook.attach();
    } catch (LinkageError | RuntimeException e) {
      if (askedFor) {
        pipeline.warn(
            Setting.CAPTURE_LOGGED.key()
                + " has no effect, because the application logs through neither Logback nor Log4j 2");
      }
      return null;
    }
  }

  /** Takes an exception that is being logged at ERROR, on the thread that logs it. Never throws. */
  static void offer(String logger, Throwable logged, Supplier<@Nullable String> message) {
    try {
      if (logger.equals(Log.NAME)) {
        return;
      }
      Lineage lineage = Work.currentLineage();
      Object owner = lineage == null ? null : lineage.owner();
      LoggedExceptions taker = null;
      for (LoggedExceptions each : STARTED) {
        if (!each.pipeline.isNew(logged)) {
          return;
        }
        if (each == owner || (taker == null && each.mayRunThisThread())) {
          taker = each;
        }
      }
      if (taker != null && (taker == owner || taker.isNoLoop(logger, logged))) {
        taker.mishap.handle(logged, new LoggedChannel(logger, message));
      }
    } catch (Throwable e) {
      // The application's call must not fail, and its own entry is still written.
    }
  }

  private boolean isNoLoop(String logger, Throwable logged) {
    return loops.allows(
        logger + " with a " + logged.getClass().getName(), pipeline.busy(), pipeline::warn);
  }

  /** False on a thread of another application that shares the container's logging back end. */
  private boolean mayRunThisThread() {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return isWithin(context, loader) || isWithin(loader, context);
  }

  private static boolean isWithin(@Nullable ClassLoader child, @Nullable ClassLoader ancestor) {
    return child == ancestor || (child != null && isWithin(child.getParent(), ancestor));
  }
}
