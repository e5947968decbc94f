package dev.mishap.internal.report;

import dev.mishap.internal.work.Slf4j;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.slf4j.spi.LoggingEventBuilder;

/** Writes entries so that each is seen once: by the log, or failing that on standard error. */
public final class Log implements Consumer<String> {
  static final String NAME = "dev.mishap";

  /** Where an entry may go, given who else will show the failure. */
  public enum Route {
    /** To the log, wherever that leads; to standard error if there is no back end. */
    SERVICE,
    /** As SERVICE, but an unconfigured Logback, which would write to stdout, counts as none. */
    ASIDE,
    /** To a log that someone configured. Otherwise a renderer shows it. */
    CONFIGURED_CONSOLE,
    /** To every appender but the console, where a renderer shows it. */
    NO_CONSOLE
  }

  public boolean accepts(Level level, Route route) {
    if (!Slf4j.HAS_BACKEND) {
      return ownsStandardError(route) && level.toInt() >= Level.INFO.toInt();
    }
    Logger logger = logger();
    return logger.isEnabledForLevel(level)
        && (ownsStandardError(route)
            || !LogBackend.isLogback(logger)
            || !Logback.unconfigured(logger));
  }

  /** Whether an entry on this route would appear on the console. */
  public boolean reachesConsole(Route route) {
    if (!Slf4j.HAS_BACKEND || (LogBackend.isLogback(logger()) && Logback.unconfigured(logger()))) {
      return ownsStandardError(route);
    }
    return route != Route.NO_CONSOLE
        && LogBackend.isLogback(logger())
        && Logback.hasConsole(logger());
  }

  /** Returns whether the entry is known to have reached the console. */
  public boolean write(
      Level level,
      Route route,
      String message,
      Map<String, Object> pairs,
      @Nullable Throwable throwable) {
    if (Slf4j.HAS_BACKEND) {
      Logger logger = logger();
      if (!LogBackend.isLogback(logger)) {
        send(logger, level, message, pairs, throwable);
        return false;
      }
      if (route == Route.SERVICE || !Logback.unconfigured(logger)) {
        return Logback.write(logger, level, route, message, pairs, throwable);
      }
    }
    if (ownsStandardError(route)) {
      StringWriter out =
          new StringWriter()
              .append(level.name())
              .append(' ')
              .append(message)
              .append(System.lineSeparator());
      if (throwable != null) {
        throwable.printStackTrace(new PrintWriter(out));
      }
      System.err.print(out);
    }
    return ownsStandardError(route);
  }

  /**
   * Says something about Mishap itself. Never throws. Returns whether it is known to have reached
   * the console.
   */
  public boolean warn(String message) {
    try {
      return write(Level.WARN, Route.ASIDE, message, Map.of(), null);
    } catch (Throwable e) {
      System.err.println("WARN " + message);
      return true;
    }
  }

  @Override
  public void accept(String warning) {
    warn(warning);
  }

  static void send(
      Logger logger,
      Level level,
      String message,
      Map<String, Object> pairs,
      @Nullable Throwable throwable) {
    LoggingEventBuilder entry = logger.atLevel(level).setCause(throwable);
    for (Map.Entry<String, Object> pair : pairs.entrySet()) {
      entry = entry.addKeyValue(pair.getKey(), pair.getValue());
    }
    entry.log(message);
  }

  private static boolean ownsStandardError(Route route) {
    return route == Route.SERVICE || route == Route.ASIDE;
  }

  private static Logger logger() {
    return LoggerFactory.getLogger(NAME);
  }
}
