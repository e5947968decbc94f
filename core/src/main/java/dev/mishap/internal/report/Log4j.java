package dev.mishap.internal.report;

import dev.mishap.internal.work.Slf4j;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.ThreadContext;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Filter;
import org.apache.logging.log4j.core.Layout;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.AsyncAppender;
import org.apache.logging.log4j.core.appender.ConsoleAppender;
import org.apache.logging.log4j.core.config.AppenderRef;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.DefaultConfiguration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.filter.Filterable;
import org.apache.logging.log4j.core.impl.ContextDataFactory;
import org.apache.logging.log4j.core.impl.Log4jLogEvent;
import org.apache.logging.log4j.message.SimpleMessage;
import org.apache.logging.log4j.util.StringMap;
import org.jspecify.annotations.Nullable;

/** Log4j 2. */
record Log4j(org.slf4j.Logger facade, Logger logger) implements LogBackend {
  private static final int DEEPEST_NESTING = 8;

  static LogBackend of(org.slf4j.Logger facade) {
    return LogManager.getLogger(facade.getName()) instanceof Logger logger
        ? new Log4j(facade, logger)
        : new OtherBackend(facade);
  }

  /** Also true once Log4j's shutdown hook has run. */
  @Override
  public boolean unconfigured() {
    Configuration configuration = configuration();
    if (logger.getContext().isStopped() || logger.getContext().isStopping()) {
      return true;
    }
    if (!(configuration instanceof DefaultConfiguration)) {
      return false;
    }
    // A program may add its own appenders to the default configuration.
    for (LoggerConfig config = logger.get(); config != null; config = config.getParent()) {
      for (String name : config.getAppenders().keySet()) {
        if (!name.startsWith("DefaultConsole")) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public boolean hasConsole(org.slf4j.event.Level level) {
    return anyConsole(appenders(event(new LogEntry(level, "", List.of(), null, false))));
  }

  @Override
  public List<JsonFormat> formats() {
    List<JsonFormat> formats = new ArrayList<>(0);
    for (Layout<?> layout : jsonLayouts()) {
      JsonFormat.of(layout, sample -> layout.toByteArray(event(sample, Map.of())))
          .ifPresent(formats::add);
    }
    return formats;
  }

  @Override
  public void flush(long deadline) {
    Log4jFaults.unwatch(configuration());
  }

  @Override
  public boolean write(LogEntry given, Log.Route route) {
    Log4jFaults.watch(configuration());
    LogEntry entry = given.withNamesake();
    if (canEncode(entry)) {
      return send(entry, route);
    }
    Map<String, String> mdc = Slf4j.mdc();
    Slf4j.setMdc(null);
    try {
      return send(entry.withPairs(List.of()), route);
    } finally {
      Slf4j.setMdc(mdc);
    }
  }

  /** Tries the entry on the layouts that are strict about keys. */
  private boolean canEncode(LogEntry entry) {
    try {
      for (Layout<?> layout : jsonLayouts()) {
        layout.toByteArray(event(entry));
      }
      return true;
    } catch (RuntimeException e) {
      return false;
    }
  }

  private List<Layout<?>> jsonLayouts() {
    List<Layout<?>> layouts = new ArrayList<>(0);
    for (Appender appender : appenders(null)) {
      if (appender.getLayout() != null && JsonFormat.isWrittenBy(appender.getLayout())) {
        layouts.add(appender.getLayout());
      }
    }
    return layouts;
  }

  private boolean send(LogEntry entry, Log.Route route) {
    if (route == Log.Route.SERVICE) {
      entry.sendTo(facade);
      return false;
    }
    LogEvent event = event(entry);
    List<Appender> appenders = appenders(event);
    boolean console = anyConsole(appenders);
    if (!console || (route != Log.Route.NO_CONSOLE && route != Log.Route.FOR_THE_JVM)) {
      entry.sendTo(facade);
      return console;
    }
    boolean shown = false;
    for (Appender appender : appenders) {
      if (!(appender instanceof ConsoleAppender)) {
        appender.append(event);
      } else if (route == Log.Route.FOR_THE_JVM && !shown) {
        System.err.writeBytes(appender.getLayout().toByteArray(event));
        System.err.flush();
        shown = true;
      }
    }
    return shown;
  }

  private static boolean anyConsole(List<Appender> appenders) {
    for (Appender appender : appenders) {
      if (appender instanceof ConsoleAppender) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the appenders that would take the event, with asynchronous ones looked through. For
   * null, no filter is asked.
   */
  private List<Appender> appenders(@Nullable LogEvent event) {
    List<Appender> found = new ArrayList<>();
    for (LoggerConfig config = logger.get();
        config != null && (event == null || !config.isFiltered(event));
        config = config.isAdditive() ? config.getParent() : null) {
      for (Appender appender : config.getAppenders().values()) {
        if (event == null || passes(config.getAppenderRefs(), appender, event)) {
          add(appender, event, found, 0);
        }
      }
    }
    return found;
  }

  private void add(Appender appender, @Nullable LogEvent event, List<Appender> found, int depth) {
    if (!appender.isStarted()
        || (event != null
            && appender instanceof Filterable filterable
            && filterable.isFiltered(event))) {
      return;
    }
    if (appender instanceof AsyncAppender async && depth < DEEPEST_NESTING) {
      for (String name : async.getAppenderRefStrings()) {
        Appender child = configuration().getAppender(name);
        if (child != null) {
          add(child, event, found, depth + 1);
        }
      }
    } else {
      found.add(appender);
    }
  }

  private static boolean passes(List<AppenderRef> references, Appender appender, LogEvent event) {
    for (AppenderRef reference : references) {
      if (reference.getRef().equals(appender.getName())) {
        Filter filter = reference.getFilter();
        return (reference.getLevel() == null
                || event.getLevel().isMoreSpecificThan(reference.getLevel()))
            && (filter == null || filter.filter(event) != Filter.Result.DENY);
      }
    }
    return true;
  }

  private LogEvent event(LogEntry entry) {
    return event(entry, ThreadContext.getImmutableContext());
  }

  private LogEvent event(LogEntry entry, Map<String, String> mdc) {
    StringMap data = ContextDataFactory.createContextData(mdc);
    for (Map.Entry<String, Object> pair : entry.pairs()) {
      data.putValue(pair.getKey(), String.valueOf(pair.getValue()));
    }
    Log4jLogEvent event =
        Log4jLogEvent.newBuilder()
            .setLoggerName(logger.getName())
            .setLoggerFqcn(Log4j.class.getName())
            .setLevel(Level.valueOf(entry.level().name()))
            .setMessage(new SimpleMessage(entry.message()))
            .setThrown(entry.throwable())
            .setContextData(data)
            .build();
    // So that a buffering appender writes it out.
    event.setEndOfBatch(true);
    return event;
  }

  private Configuration configuration() {
    return logger.getContext().getConfiguration();
  }
}
