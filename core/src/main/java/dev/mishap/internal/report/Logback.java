package dev.mishap.internal.report;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.layout.TTLLLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.Encoder;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.AppenderAttachable;
import ch.qos.logback.core.spi.FilterReply;
import dev.mishap.internal.snapshot.StandIn;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.KeyValuePair;
import org.slf4j.event.Level;

/**
 * Logback as it is configured at one moment. It can also tell whether writing an entry failed.
 *
 * @param appenders those that the logger calls
 * @param all those, and the ones that they pass entries on to
 */
record Logback(
    Logger logger, List<Appender<ILoggingEvent>> appenders, List<Appender<ILoggingEvent>> all)
    implements LogBackend {
  static LogBackend of(org.slf4j.Logger facade) {
    Logger logger = (Logger) facade;
    List<Appender<ILoggingEvent>> appenders = appendersOf(logger);
    return new Logback(logger, appenders, withChildren(appenders));
  }

  /** Whether entries go only to the appender that Logback makes up when it finds no logback.xml. */
  @Override
  public boolean unconfigured() {
    return appenders.size() == 1
        && appenders.get(0) instanceof ConsoleAppender<ILoggingEvent> console
        && "console".equals(console.getName())
        && console.getEncoder() instanceof LayoutWrappingEncoder<ILoggingEvent> encoder
        && encoder.getLayout() instanceof TTLLLayout;
  }

  @Override
  public boolean hasConsole(Level level) {
    return appenders.stream().anyMatch(Logback::isConsole);
  }

  @Override
  public void flush(long deadline) throws InterruptedException {
    LogbackFlush.run(deadline);
  }

  @Override
  public List<JsonFormat> formats() {
    List<JsonFormat> formats = new ArrayList<>(0);
    for (Appender<ILoggingEvent> appender : all) {
      Encoder<ILoggingEvent> encoder = encoderOf(appender);
      if (encoder != null && JsonFormat.isWrittenBy(encoder)) {
        JsonFormat.of(encoder, sample -> encoder.encode(withoutMdc(sample)))
            .ifPresent(formats::add);
      }
    }
    return formats;
  }

  @Override
  public boolean write(LogEntry entry, Log.Route route) {
    LogbackFaults faults = new LogbackFaults(logger.getLoggerContext().getStatusManager());
    LoggingEvent event = event(entry);
    if (route != Log.Route.NO_CONSOLE && !wanted(event, entry)) {
      return false;
    }
    Throwable loss = refusal(event, all, faults);
    if (loss != null) {
      event = withoutMdc(entry.withPairs(List.of()));
      loss = refusal(event, all, faults);
    }
    if (route == Log.Route.NO_CONSOLE) {
      for (Appender<ILoggingEvent> appender : appenders) {
        appendExceptToConsole(appender, event);
      }
    } else {
      // SLF4J's way would describe a stand-in, and not what it stands for.
      logger.callAppenders(event);
    }
    for (int i = 0; i < all.size() && loss == null; i++) {
      loss = faults.lossIn(all.get(i));
    }
    if (loss != null) {
      Log.printUnlogged(loss, entry.message());
      return false;
    }
    return route != Log.Route.NO_CONSOLE && route != Log.Route.SERVICE && shows(event, appenders);
  }

  private static boolean shows(LoggingEvent event, List<Appender<ILoggingEvent>> appenders) {
    return appenders.stream()
        .anyMatch(a -> isConsole(a) && a.getFilterChainDecision(event) != FilterReply.DENY);
  }

  /**
   * Tries the event on the encoders that are strict about keys, or that have failed before, and
   * returns what one of them threw. An appender would swallow that, perhaps on another thread.
   */
  private static @Nullable Throwable refusal(
      LoggingEvent event, List<Appender<ILoggingEvent>> appenders, LogbackFaults faults) {
    for (Appender<ILoggingEvent> appender : appenders) {
      Encoder<ILoggingEvent> encoder = encoderOf(appender);
      try {
        if (encoder != null && (JsonFormat.isWrittenBy(encoder) || faults.hasFailed(appender))) {
          encoder.encode(event);
        }
      } catch (RuntimeException e) {
        return e;
      }
    }
    return null;
  }

  private static @Nullable Encoder<ILoggingEvent> encoderOf(Appender<ILoggingEvent> appender) {
    return appender instanceof OutputStreamAppender<ILoggingEvent> writer && writer.isStarted()
        ? writer.getEncoder()
        : null;
  }

  private static List<Appender<ILoggingEvent>> withChildren(List<Appender<ILoggingEvent>> parents) {
    List<Appender<ILoggingEvent>> all = new ArrayList<>(parents);
    for (int i = 0; i < all.size(); i++) {
      addChildren(all.get(i), all);
    }
    return all;
  }

  static List<Appender<ILoggingEvent>> children(Object parent) {
    List<Appender<ILoggingEvent>> children = new ArrayList<>();
    addChildren(parent, children);
    return children;
  }

  private static void addChildren(Object parent, List<Appender<ILoggingEvent>> children) {
    if (parent instanceof AppenderAttachable<?> attachable) {
      @SuppressWarnings("unchecked") // Every appender of logback-classic takes ILoggingEvent.
      AppenderAttachable<ILoggingEvent> typed = (AppenderAttachable<ILoggingEvent>) attachable;
      for (Iterator<Appender<ILoggingEvent>> all = typed.iteratorForAppenders(); all.hasNext(); ) {
        children.add(all.next());
      }
    }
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

  private boolean wanted(LoggingEvent event, LogEntry entry) {
    FilterReply reply =
        logger
            .getLoggerContext()
            .getTurboFilterList()
            .getTurboFilterChainDecision(
                null, logger, event.getLevel(), entry.message(), null, entry.throwable());
    return reply == FilterReply.ACCEPT
        || (reply == FilterReply.NEUTRAL
            && event.getLevel().isGreaterOrEqual(logger.getEffectiveLevel()));
  }

  private LoggingEvent withoutMdc(LogEntry entry) {
    LoggingEvent event = event(entry);
    event.setMDCPropertyMap(Map.of());
    return event;
  }

  private LoggingEvent event(LogEntry entry) {
    Throwable throwable = entry.throwable();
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

  private static List<Appender<ILoggingEvent>> appendersOf(Logger logger) {
    List<Appender<ILoggingEvent>> appenders = new ArrayList<>();
    for (String name : List.of(logger.getName(), "dev", Logger.ROOT_LOGGER_NAME)) {
      Logger ancestor = logger.getLoggerContext().getLogger(name);
      addChildren(ancestor, appenders);
      if (!ancestor.isAdditive()) {
        break;
      }
    }
    return appenders;
  }
}
