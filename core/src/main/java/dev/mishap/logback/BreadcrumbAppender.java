package dev.mishap.logback;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.spi.FilterReply;
import dev.mishap.internal.work.Work;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.helpers.MessageFormatter;

/**
 * Keeps the last log lines of the current request, message, command or task, for its incident.
 *
 * <p>By default it keeps 50 lines from DEBUG up, even those that their logger's level turns away. A
 * line is formatted only if the work fails. Attach it to the root logger directly, not behind an
 * asynchronous appender. Thread-safe once started.
 */
public final class BreadcrumbAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {
  private final TurboFilter turnedAway = new TurnedAway();
  private Level level = Level.DEBUG;
  private int capacity = 50;

  /** Creates the appender. */
  public BreadcrumbAppender() {}

  /**
   * Sets the lowest level to keep.
   *
   * @param level any level; the default is DEBUG
   */
  public void setLevel(Level level) {
    this.level = level;
  }

  /**
   * Sets how many lines to keep.
   *
   * @param capacity at least 1; the default is 50
   */
  public void setCapacity(int capacity) {
    this.capacity = capacity;
  }

  @Override
  public void start() {
    if (capacity < 1) {
      addError("The capacity of " + getName() + " must be at least 1");
    } else if (!isStarted() && getContext() instanceof LoggerContext loggers) {
      turnedAway.start();
      loggers.addTurboFilter(turnedAway);
      super.start();
    }
  }

  @Override
  public void stop() {
    if (getContext() instanceof LoggerContext loggers) {
      loggers.getTurboFilterList().remove(turnedAway);
    }
    super.stop();
  }

  @Override
  protected void append(ILoggingEvent event) {
    keep(event.getLevel(), event.getLoggerName(), event.getMessage(), event.getArgumentArray());
  }

  private void keep(
      Level of, String logger, @Nullable String format, Object @Nullable [] arguments) {
    Work work = format == null || !of.isGreaterOrEqual(level) ? null : Work.current();
    if (work != null && !logger.equals("dev.mishap")) {
      long time = System.currentTimeMillis();
      work.addLine(
          () ->
              Instant.ofEpochMilli(time)
                  + " "
                  + of
                  + " "
                  + logger
                  + " - "
                  + MessageFormatter.arrayFormat(format, arguments).getMessage(),
          capacity);
    }
  }

  /** Sees the calls that no appender will. */
  private final class TurnedAway extends TurboFilter {
    @Override
    public FilterReply decide(
        @Nullable Marker marker,
        Logger logger,
        Level of,
        @Nullable String format,
        Object @Nullable [] arguments,
        @Nullable Throwable thrown) {
      if (!of.isGreaterOrEqual(logger.getEffectiveLevel())) {
        keep(of, logger.getName(), format, arguments);
      }
      return FilterReply.NEUTRAL;
    }
  }
}
