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
import dev.mishap.internal.snapshot.StandIn;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.KeyValuePair;
import org.slf4j.event.Level;

/** Logback, which can also tell whether writing an entry failed. */
record Logback(Logger logger) implements LogBackend {
  static LogBackend of(org.slf4j.Logger facade) {
    return new Logback((Logger) facade);
  }

  /** Whether entries go only to the appender that Logback makes up when it finds no logback.xml. */
  @Override
  public boolean unconfigured() {
    List<Appender<ILoggingEvent>> appenders = appenders();
    return appenders.size() == 1
        && appenders.get(0) instanceof ConsoleAppender<ILoggingEvent> console
        && "console".equals(console.getName())
        && console.getEncoder() instanceof LayoutWrappingEncoder<ILoggingEvent> encoder
        && encoder.getLayout() instanceof TTLLLayout;
  }

  @Override
  public boolean hasConsole(Level level) {
    return appenders().stream().anyMatch(Logback::isConsole);
  }

  @Override
  public void flush(long deadline) throws InterruptedException {
    LogbackFlush.run(deadline);
  }

  @Override
  public boolean write(LogEntry entry, Log.Route route) {
    StatusManager statuses = logger.getLoggerContext().getStatusManager();
    int before = statuses.getCount();
    boolean console = false;
    if (route == Log.Route.NO_CONSOLE) {
      LoggingEvent event = event(entry, entry.throwable());
      for (Appender<ILoggingEvent> appender : appenders()) {
        appendExceptToConsole(appender, event);
      }
    } else if (send(entry) && route != Log.Route.SERVICE) {
      LoggingEvent event = event(entry, null);
      console =
          appenders().stream()
              .anyMatch(a -> isConsole(a) && a.getFilterChainDecision(event) != FilterReply.DENY);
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

  /**
   * Returns false if a filter refused it. SLF4J's way would describe a stand-in, and not what it
   * stands for, and would copy the entry twice.
   */
  private boolean send(LogEntry entry) {
    LoggingEvent event = event(entry, entry.throwable());
    FilterReply reply =
        logger
            .getLoggerContext()
            .getTurboFilterList()
            .getTurboFilterChainDecision(
                null, logger, event.getLevel(), entry.message(), null, entry.throwable());
    boolean wanted =
        reply == FilterReply.ACCEPT
            || (reply == FilterReply.NEUTRAL
                && event.getLevel().isGreaterOrEqual(logger.getEffectiveLevel()));
    if (wanted) {
      logger.callAppenders(event);
    }
    return wanted;
  }

  private LoggingEvent event(LogEntry entry, @Nullable Throwable throwable) {
    LoggingEvent event =
        new LoggingEvent(
            Log.class.getName(),
            logger,
            ch.qos.logback.classic.Level.convertAnSLF4JLevel(entry.level()),
            entry.message(),
            throwable instanceof StandIn ? null : throwable,
            null);
    if (throwable instanceof StandIn standIn) {
      event.setThrowableProxy(new StandInProxy(standIn));
    }
    for (Map.Entry<String, Object> pair : entry.pairs()) {
      event.addKeyValuePair(new KeyValuePair(pair.getKey(), pair.getValue()));
    }
    return event;
  }

  private List<Appender<ILoggingEvent>> appenders() {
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
