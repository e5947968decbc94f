package dev.mishap.internal.report;

import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.ErrorHandler;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.appender.AppenderLoggingException;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.impl.ContextDataFactory;
import org.apache.logging.log4j.core.impl.Log4jLogEvent;
import org.jspecify.annotations.Nullable;

/**
 * Saves an entry of Mishap's that an appender failed to write. Log4j swallows the exception,
 * perhaps on another thread, and tells only the appender's error handler.
 */
final class Log4jFaults implements ErrorHandler {
  /** Before 2.25, Log4j refuses a new handler for a running appender, and complains of it. */
  private static final boolean ALLOWED =
      !String.valueOf(Appender.class.getPackage().getImplementationVersion())
          .matches("2\\.(1?\\d|2[0-4])\\..*");

  private final Appender appender;
  private final ErrorHandler own;

  /** A failure to write to a stream is told twice. */
  private volatile @Nullable Throwable lastSaid;

  private Log4jFaults(Appender appender) {
    this.appender = appender;
    this.own = appender.getHandler();
  }

  /** Leaves out an appender that throws to its caller, which may have another to fall back on. */
  static void watch(Configuration configuration) {
    for (Appender appender : configuration.getAppenders().values()) {
      if (ALLOWED
          && appender.ignoreExceptions()
          && !(appender.getHandler() instanceof Log4jFaults)) {
        appender.setHandler(new Log4jFaults(appender));
      }
    }
  }

  /** A Log4j that outlives the application would otherwise keep its classes. */
  static void unwatch(Configuration configuration) {
    for (Appender appender : configuration.getAppenders().values()) {
      if (appender.getHandler() instanceof Log4jFaults watcher) {
        appender.setHandler(watcher.own);
      }
    }
  }

  @Override
  public void error(String message) {
    own.error(message);
  }

  @Override
  public void error(String message, Throwable thrown) {
    own.error(message, thrown);
  }

  @Override
  public void error(String message, @Nullable LogEvent event, @Nullable Throwable thrown) {
    if (event != null
        && thrown != null
        && thrown != lastSaid
        && Log.NAME.equals(event.getLoggerName())
        && !writeWithoutKeys(event, thrown)) {
      lastSaid = thrown;
      Log.printUnlogged(thrown, event.getMessage().getFormattedMessage());
    }
    own.error(message, event, thrown);
  }

  private boolean writeWithoutKeys(LogEvent event, Throwable thrown) {
    // That exception means that the output failed, and not the layout.
    if (thrown instanceof AppenderLoggingException || event.getContextData().isEmpty()) {
      return false;
    }
    try {
      appender.append(
          new Log4jLogEvent.Builder(event.toImmutable())
              .setContextData(ContextDataFactory.createContextData())
              .build());
      return true;
    } catch (RuntimeException again) {
      return false;
    }
  }
}
