package dev.mishap.internal.report;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.layout.TTLLLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.AppenderAttachable;
import ch.qos.logback.core.spi.FilterReply;
import ch.qos.logback.core.status.Status;
import ch.qos.logback.core.status.StatusManager;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.KeyValuePair;
import org.slf4j.event.Level;

/** What SLF4J cannot tell: whether an entry reaches the console, and whether writing it failed. */
final class Logback {
  private Logback() {}

  /** Whether entries go only to the appender that Logback makes up when it finds no logback.xml. */
  static boolean unconfigured(org.slf4j.Logger logger) {
    List<Appender<ILoggingEvent>> appenders = appenders((Logger) logger);
    return appenders.size() == 1
        && appenders.get(0) instanceof ConsoleAppender<ILoggingEvent> console
        && "console".equals(console.getName())
        && console.getEncoder() instanceof LayoutWrappingEncoder<ILoggingEvent> encoder
        && encoder.getLayout() instanceof TTLLLayout;
  }

  static boolean hasConsole(org.slf4j.Logger logger) {
    return appenders((Logger) logger).stream().anyMatch(Logback::isConsole);
  }

  static boolean write(
      org.slf4j.Logger facade,
      Level level,
      Log.Route route,
      String message,
      Map<String, Object> pairs,
      @Nullable Throwable throwable) {
    Logger logger = (Logger) facade;
    StatusManager statuses = logger.getLoggerContext().getStatusManager();
    int before = statuses.getCount();
    boolean console = false;
    if (route == Log.Route.NO_CONSOLE) {
      LoggingEvent event = event(logger, level, message, pairs, throwable);
      for (Appender<ILoggingEvent> appender : appenders(logger)) {
        appendExceptToConsole(appender, event);
      }
    } else {
      Log.send(logger, level, message, pairs, throwable);
      if (route != Log.Route.SERVICE) {
        LoggingEvent event = event(logger, level, message, pairs, null);
        console =
            appenders(logger).stream()
                .anyMatch(a -> isConsole(a) && a.getFilterChainDecision(event) != FilterReply.DENY);
      }
    }
    if (statuses.getCount() != before) {
      // Logback swallows an appender's exception, and only notes it here.
      List<Status> all = statuses.getCopyOfStatusList();
      Status last = all.isEmpty() ? null : all.get(all.size() - 1);
      if (last != null && last.getLevel() == Status.ERROR && last.getThrowable() != null) {
        throw new IllegalStateException(last.getMessage(), last.getThrowable());
      }
    }
    return console;
  }

  static List<Appender<ILoggingEvent>> children(Object parent) {
    List<Appender<ILoggingEvent>> children = new ArrayList<>();
    if (parent instanceof AppenderAttachable<?> attachable) {
      @SuppressWarnings("unchecked") // Every appender of logback-classic takes ILoggingEvent.
      AppenderAttachable<ILoggingEvent> typed = (AppenderAttachable<ILoggingEvent>) attachable;
      for (Iterator<Appender<ILoggingEvent>> all = typed.iteratorForAppenders(); all.hasNext(); ) {
        children.add(all.next());
      }
    }
    return children;
  }

  private static void appendExceptToConsole(Appender<ILoggingEvent> appender, LoggingEvent event) {
    if (!isConsole(appender)) {
      appender.doAppend(event);
    } else if (appender.getFilterChainDecision(event) != FilterReply.DENY) {
      for (Appender<ILoggingEvent> child : children(appender)) {
        appendExceptToConsole(child, event);
      }
    }
  }

  private static boolean isConsole(Appender<ILoggingEvent> appender) {
    return appender instanceof ConsoleAppender
        || children(appender).stream().anyMatch(Logback::isConsole);
  }

  private static LoggingEvent event(
      Logger logger,
      Level level,
      String message,
      Map<String, Object> pairs,
      @Nullable Throwable throwable) {
    LoggingEvent event =
        new LoggingEvent(
            Log.class.getName(),
            logger,
            ch.qos.logback.classic.Level.convertAnSLF4JLevel(level),
            message,
            throwable,
            null);
    pairs.forEach((key, value) -> event.addKeyValuePair(new KeyValuePair(key, value)));
    return event;
  }

  private static List<Appender<ILoggingEvent>> appenders(Logger logger) {
    List<Appender<ILoggingEvent>> appenders = new ArrayList<>();
    for (String name : List.of(logger.getName(), "dev", Logger.ROOT_LOGGER_NAME)) {
      Logger ancestor = logger.getLoggerContext().getLogger(name);
      appenders.addAll(children(ancestor));
      if (!ancestor.isAdditive()) {
        break;
      }
    }
    return appenders;
  }
}
