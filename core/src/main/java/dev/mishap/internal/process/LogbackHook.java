package dev.mishap.internal.process;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggerContextListener;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import dev.mishap.Registration;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.Marker;
import org.slf4j.helpers.MessageFormatter;

/** Sees each call to any of Logback's loggers, before the appenders do, and changes none. */
final class LogbackHook extends TurboFilter implements LoggerContextListener, Registration {
  private final LoggerContext loggers;
  private boolean closed;

  private LogbackHook(LoggerContext loggers) {
    this.loggers = loggers;
  }

  static Registration attach(ILoggerFactory loggers) {
    LogbackHook hook = new LogbackHook((LoggerContext) loggers);
    hook.onReset(hook.loggers);
    return hook;
  }

  @Override
  public FilterReply decide(
      @Nullable Marker marker,
      Logger logger,
      @Nullable Level level,
      @Nullable String format,
      Object @Nullable [] arguments,
      @Nullable Throwable thrown) {
    if (level == Level.ERROR) {
      Throwable logged =
          thrown != null ? thrown : MessageFormatter.getThrowableCandidate(arguments);
      if (logged != null && level.isGreaterOrEqual(logger.getEffectiveLevel())) {
        Object[] values = thrown != null ? arguments : MessageFormatter.trimmedCopy(arguments);
        LoggedExceptions.offer(
            logger.getName(), logged, () -> MessageFormatter.basicArrayFormat(format, values));
      }
    }
    return FilterReply.NEUTRAL;
  }

  /**
   * A new configuration stops and drops every filter, and then tells the listeners. The hook starts
   * to listen only now, because Spring Boot drops every listener just before.
   */
  @Override
  public synchronized void stop() {
    super.stop();
    if (!closed) {
      loggers.addListener(this);
    }
  }

  @Override
  public synchronized void onReset(LoggerContext context) {
    if (!closed && !loggers.getTurboFilterList().contains(this)) {
      start();
      // First, because a filter that accepts a call hides it from those after it.
      loggers.getTurboFilterList().add(0, this);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    loggers.getTurboFilterList().remove(this);
  }

  /** So that Logback drops the listener after it has told it. */
  @Override
  public boolean isResetResistant() {
    return false;
  }

  @Override
  public void onStart(LoggerContext context) {}

  @Override
  public void onStop(LoggerContext context) {}

  @Override
  public void onLevelChange(Logger logger, Level level) {}
}
