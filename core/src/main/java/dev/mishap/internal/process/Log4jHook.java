package dev.mishap.internal.process;

import dev.mishap.Registration;
import java.beans.PropertyChangeEvent;
import java.beans.PropertyChangeListener;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Marker;
import org.apache.logging.log4j.ThreadContext;
import org.apache.logging.log4j.core.Filter;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.filter.AbstractFilter;
import org.apache.logging.log4j.core.filter.Filterable;
import org.apache.logging.log4j.message.Message;
import org.apache.logging.log4j.message.ParameterizedMessage;
import org.jspecify.annotations.Nullable;

/** Sees each event of Log4j's loggers, before the appenders do, and changes none. */
final class Log4jHook implements PropertyChangeListener, Registration {
  private record Placed(Filterable place, Filter filter) {}

  private final LoggerContext context;

  /** Whether every logger hands its events to Log4j's own thread before it filters them. */
  private final boolean allAsync;

  /** What the calls have shown, so that it is not taken again from their events. */
  private final Set<Throwable> seen =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final List<Placed> placed = new ArrayList<>();
  private boolean closed;

  private Log4jHook(LoggerContext context) {
    this.context = context;
    this.allAsync = context.getClass().getSimpleName().equals("AsyncLoggerContext");
  }

  static Registration attach() {
    Log4jHook hook = new Log4jHook((LoggerContext) LogManager.getContext(false));
    hook.context.addPropertyChangeListener(hook);
    hook.propertyChange(null);
    return hook;
  }

  /** Is told of a new configuration, and of a logger that was added to the present one. */
  @Override
  public synchronized void propertyChange(@Nullable PropertyChangeEvent change) {
    List<Placed> earlier = List.copyOf(placed);
    placed.clear();
    if (!closed) {
      Configuration configuration = context.getConfiguration();
      List<Filterable> places = new ArrayList<>(configuration.getLoggers().values());
      places.add(configuration.getRootLogger());
      if (allAsync) {
        places.add(configuration);
      }
      places.stream().distinct().forEach(place -> keepOrPlace(place, earlier));
    }
    for (Placed each : earlier) {
      if (!placed.contains(each)) {
        each.place().removeFilter(each.filter());
      }
    }
  }

  private void keepOrPlace(Filterable place, List<Placed> earlier) {
    for (Placed each : earlier) {
      if (each.place() == place) {
        placed.add(each);
        return;
      }
    }
    Filter ours = place instanceof LoggerConfig config ? new Events(config) : new Calls();
    ours.start();
    placed.add(new Placed(place, ours));
    // First, because a filter that accepts an event hides it from those after it.
    Filter theirs = place.getFilter();
    place.addFilter(ours);
    if (theirs != null) {
      place.removeFilter(theirs);
      place.addFilter(theirs);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    context.removePropertyChangeListener(this);
    propertyChange(null);
  }

  private static boolean isError(@Nullable Level level) {
    return level != null && level.isMoreSpecificThan(Level.ERROR);
  }

  @SuppressWarnings("deprecation") // threadId() needs Java 19.
  private static boolean onItsThread(LogEvent event) {
    return event.getThreadId() == Thread.currentThread().getId();
  }

  private final class Events extends AbstractFilter {
    private final LoggerConfig config;

    Events(LoggerConfig config) {
      this.config = config;
    }

    /** An event passes the parents of its logger too, and an asynchronous logger twice. */
    @Override
    public Result filter(LogEvent event) {
      Throwable logged = event.getThrown();
      if (logged != null
          && isError(event.getLevel())
          && context.getConfiguration().getLoggerConfig(event.getLoggerName()) == config
          && (allAsync ? !seen.contains(logged) : onItsThread(event))) {
        if (!onItsThread(event)) {
          // This is Log4j's thread, and the incident should have the caller's MDC.
          ThreadContext.putAll(event.getContextData().toMap());
        }
        LoggedExceptions.offer(
            event.getLoggerName(), logged, () -> event.getMessage().getFormattedMessage());
        if (!onItsThread(event)) {
          ThreadContext.clearMap();
        }
      }
      return Result.NEUTRAL;
    }
  }

  /**
   * Sees the calls to asynchronous loggers, while they are still on the application's thread.
   * SLF4J's bridges do not show their exception here, so {@link Events} takes those.
   */
  private final class Calls extends AbstractFilter {
    @Override
    public Result filter(
        Logger logger, Level level, Marker marker, @Nullable Message message, Throwable thrown) {
      return isError(level) && message != null
          ? take(
              logger,
              level,
              thrown != null ? thrown : message.getThrowable(),
              message::getFormattedMessage)
          : Result.NEUTRAL;
    }

    @Override
    public Result filter(Logger logger, Level level, Marker marker, Object text, Throwable thrown) {
      return isError(level) ? take(logger, level, thrown, () -> textOf(text)) : Result.NEUTRAL;
    }

    @Override
    public Result filter(
        Logger logger, Level level, Marker marker, String format, Object @Nullable ... values) {
      return isError(level)
              && values != null
              && values.length > 0
              && values[values.length - 1] instanceof Throwable last
          ? take(logger, level, last, () -> ParameterizedMessage.format(format, values))
          : Result.NEUTRAL;
    }

    private String textOf(Object text) {
      return String.valueOf(text instanceof Supplier<?> lazy ? lazy.get() : text);
    }

    private Result take(
        Logger logger,
        Level level,
        @Nullable Throwable logged,
        Supplier<@Nullable String> message) {
      if (logged != null && level.isMoreSpecificThan(logger.getLevel())) {
        seen.add(logged);
        LoggedExceptions.offer(logger.getName(), logged, message);
      }
      return Result.NEUTRAL;
    }
  }
}
