package dev.mishap.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.logging.ConsoleHandler;
import java.util.logging.FileHandler;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.SocketHandler;
import java.util.logging.StreamHandler;
import org.slf4j.event.Level;

/** The JDK's own logging. */
record JavaLogging(org.slf4j.Logger facade, Logger logger) implements LogBackend {
  static LogBackend of(org.slf4j.Logger facade) {
    Logger logger = Logger.getLogger(facade.getName());
    // A log manager with loggers of its own need not use their handlers.
    return logger.getClass() == Logger.class
        ? new JavaLogging(facade, logger)
        : new OtherBackend(facade);
  }

  /** Also true once the JDK's shutdown hook has removed the handlers. */
  @Override
  public boolean unconfigured() {
    return handlers().isEmpty();
  }

  @Override
  public boolean hasConsole(Level level) {
    return showsOnConsole(new LogRecord(convert(level), ""));
  }

  @Override
  public boolean write(LogEntry given, Log.Route route) {
    LogEntry entry = given.forPlainText();
    if (route == Log.Route.SERVICE) {
      entry.sendTo(facade);
      return false;
    }
    LogRecord record = new LogRecord(convert(entry.level()), entry.message());
    record.setLoggerName(logger.getName());
    record.setSourceClassName(null);
    record.setThrown(entry.throwable());
    if (logger.getFilter() != null && !logger.getFilter().isLoggable(record)) {
      return false;
    }
    if (route != Log.Route.NO_CONSOLE && route != Log.Route.FOR_THE_JVM) {
      entry.sendTo(facade);
      return showsOnConsole(record);
    }
    boolean shown = false;
    for (Handler handler : handlers()) {
      if (!isConsole(handler)) {
        handler.publish(record);
      } else if (route == Log.Route.FOR_THE_JVM && !shown && handler.isLoggable(record)) {
        // A handler does not say which stream it has, so only its format is used.
        Formatter format = handler.getFormatter();
        System.err.print((format != null ? format : new SimpleFormatter()).format(record));
        shown = true;
      }
    }
    return shown;
  }

  @Override
  public void flush(long deadline) {
    for (Handler handler : handlers()) {
      handler.flush();
    }
  }

  private boolean showsOnConsole(LogRecord record) {
    for (Handler handler : handlers()) {
      if (isConsole(handler) && handler.isLoggable(record)) {
        return true;
      }
    }
    return false;
  }

  private List<Handler> handlers() {
    List<Handler> handlers = new ArrayList<>();
    for (Logger each = logger;
        each != null;
        each = each.getUseParentHandlers() ? each.getParent() : null) {
      handlers.addAll(List.of(each.getHandlers()));
    }
    return handlers;
  }

  /** A stream handler that is not a file's or a socket's is how people log to standard output. */
  private static boolean isConsole(Handler handler) {
    if (handler instanceof FileHandler || handler instanceof SocketHandler) {
      return false;
    }
    String name = handler.getClass().getSimpleName().toLowerCase(Locale.ROOT);
    return handler instanceof ConsoleHandler
        || name.contains("console")
        || name.contains("stdout")
        || (handler instanceof StreamHandler && !name.contains("file") && !name.contains("syslog"));
  }

  private static java.util.logging.Level convert(Level level) {
    return switch (level) {
      case ERROR -> java.util.logging.Level.SEVERE;
      case WARN -> java.util.logging.Level.WARNING;
      case INFO -> java.util.logging.Level.INFO;
      case DEBUG -> java.util.logging.Level.FINE;
      case TRACE -> java.util.logging.Level.FINEST;
    };
  }
}
