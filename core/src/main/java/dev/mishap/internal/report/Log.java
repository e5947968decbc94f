package dev.mishap.internal.report;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.text.Lines;
import dev.mishap.internal.work.Slf4j;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.slf4j.helpers.SubstituteLogger;

/** Writes entries so that each is seen once: by the log, or failing that on standard error. */
public final class Log implements Consumer<String> {
  public static final String NAME = "dev.mishap";
  private static final int LONGEST_START_MILLIS = 2_000;

  /** Where an entry may go, given who else will show the failure. */
  public enum Route {
    /** To the log, wherever that leads; to standard error if there is no back end. */
    SERVICE,
    /** As SERVICE, but an unconfigured back end, which would write to stdout, counts as none. */
    ASIDE,
    /** To a log that someone configured. Otherwise a renderer shows it. */
    CONFIGURED_CONSOLE,
    /** As CONFIGURED_CONSOLE, in place of the trace that the JVM would put on standard error. */
    FOR_THE_JVM,
    /** To every appender but the console, where a renderer shows it. */
    NO_CONSOLE
  }

  public boolean accepts(Level level, Route route) {
    if (!Slf4j.HAS_BACKEND) {
      return ownsStandardError(route) && level.toInt() >= Level.INFO.toInt();
    }
    Logger logger = logger();
    return logger.isEnabledForLevel(level)
        && (ownsStandardError(route) || !LogBackend.of(logger).unconfigured());
  }

  /** Whether an entry on this route would appear on the console. */
  public boolean reachesConsole(Level level, Route route) {
    LogBackend backend = backend();
    if (backend == null || backend.unconfigured()) {
      return ownsStandardError(route);
    }
    return route != Route.NO_CONSOLE && backend.hasConsole(level);
  }

  /** Returns whether the entry is known to have reached the console. */
  boolean write(LogEntry entry, Route route) {
    LogBackend backend = backend();
    if (backend != null && (route == Route.SERVICE || !backend.unconfigured())) {
      return send(entry, route, backend);
    }
    if (ownsStandardError(route)) {
      print(entry);
    }
    return ownsStandardError(route);
  }

  private static boolean send(LogEntry entry, Route route, LogBackend backend) {
    List<JsonFormat> formats = backend.formats();
    if (formats.isEmpty()) {
      return backend.write(entry, route);
    }
    Map<String, String> mdc = requireNonNullElse(Slf4j.mdc(), Map.of());
    JsonKeys keys = new JsonKeys(formats, mdc, entry.pairs());
    if (keys.mdc().equals(mdc)) {
      return backend.write(entry.withPairs(keys.pairs()), route);
    }
    Slf4j.setMdc(keys.mdc());
    try {
      return backend.write(entry.withPairs(keys.pairs()), route);
    } finally {
      Slf4j.setMdc(mdc);
    }
  }

  /** Writes an entry to standard error. */
  static void print(LogEntry entry) {
    StringWriter out =
        new StringWriter()
            .append(entry.level().name())
            .append(' ')
            .append(entry.message())
            .append(System.lineSeparator());
    Throwable throwable = entry.throwable();
    if (throwable != null) {
      throwable.printStackTrace(new PrintWriter(out));
    }
    System.err.print(out);
  }

  /** Says on standard error, in one line, what the log may not have. */
  static void printUnlogged(Throwable cause, String message) {
    System.err.println(
        "Mishap could not log (" + cause.getClass().getName() + "): " + Lines.joined(message));
  }

  /** Waits for buffered entries to be written, until a value of System.nanoTime. */
  void flush(long deadline) throws InterruptedException {
    LogBackend backend = backend();
    if (backend != null && !backend.unconfigured()) {
      backend.flush(deadline);
    }
  }

  /**
   * Says something about Mishap itself. Never throws. Returns whether it is known to have reached
   * the console.
   */
  public boolean warn(String message) {
    try {
      return write(new LogEntry(Level.WARN, message, List.of(), null, false), Route.ASIDE);
    } catch (Throwable e) {
      System.err.println("WARN " + message);
      return true;
    }
  }

  @Override
  public void accept(String warning) {
    warn(warning);
  }

  private static @Nullable LogBackend backend() {
    return Slf4j.HAS_BACKEND ? LogBackend.of(logger()) : null;
  }

  private static boolean ownsStandardError(Route route) {
    return route == Route.SERVICE || route == Route.ASIDE;
  }

  /** Returns Mishap's logger, once the back end has started. */
  public static Logger logger() {
    Logger logger = LoggerFactory.getLogger(NAME);
    // While another thread starts the back end, SLF4J would keep the entry, and send it anywhere.
    for (int waited = 0;
        logger instanceof SubstituteLogger
            && waited < LONGEST_START_MILLIS
            && !Thread.holdsLock(LoggerFactory.class);
        waited += 5) {
      LockSupport.parkNanos(5_000_000);
      logger = LoggerFactory.getLogger(NAME);
    }
    return logger;
  }
}
