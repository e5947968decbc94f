package dev.mishap.internal.report;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.BasicStatusManager;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.status.Status;
import ch.qos.logback.core.status.StatusManager;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether an appender may have lost an entry. Logback swallows an appender's exception, and
 * notes only the first few in its status list. Once it has gone quiet about an appender, nothing
 * says whether that has recovered, so its entries count as lost for as long as Logback stays quiet.
 *
 * <p>A write to a closed console is never known to have failed, as a PrintStream hides its errors.
 */
final class LogbackFaults {
  /** Most appenders have two failures noted in each half hour. */
  private static final int NOTED_IN_A_PERIOD = 2;

  private static final long PERIOD_MILLIS = TimeUnit.MINUTES.toMillis(30);

  /** A subclass of AppenderBase has five noted, and then never any more. */
  private static final int NOTED_IN_ALL = 5;

  private final StatusManager statuses;
  private final int countBefore;

  /** Make one before the entry is written. */
  LogbackFaults(StatusManager statuses) {
    this.statuses = statuses;
    this.countBefore = statuses.getCount();
  }

  boolean hasFailed(Appender<ILoggingEvent> appender) {
    return !failuresOf(appender, 0).isEmpty();
  }

  /** Returns why the appender may have lost the entry, or null. */
  @Nullable Throwable lossIn(Appender<ILoggingEvent> appender) {
    if (!appender.isStarted()) {
      return new IllegalStateException("The appender " + appender.getName() + " is not running");
    }
    if (noErrorYet()) {
      return null;
    }
    List<Status> all = statuses.getCopyOfStatusList();
    int added = Math.min(statuses.getCount() - countBefore, all.size());
    for (int i = all.size() - added; i < all.size(); i++) {
      if (isFailure(all.get(i))) {
        return all.get(i).getThrowable();
      }
    }
    long since = System.currentTimeMillis() - PERIOD_MILLIS;
    if (appender instanceof OutputStreamAppender<ILoggingEvent> writer) {
      // After one failure, the stream of a file drops what it is given until it is opened again.
      Throwable failure = last(failuresOf(writer.getOutputStream(), since), 1);
      // Logback's own appenders throw only if their encoder does, and the entry was tried on that.
      if (failure != null || appender.getClass().getName().startsWith("ch.qos.logback.")) {
        return failure;
      }
    }
    return appender instanceof AppenderBase
        ? last(failuresOf(appender, 0), NOTED_IN_ALL)
        : last(failuresOf(appender, since), NOTED_IN_A_PERIOD);
  }

  private static @Nullable Throwable last(List<Throwable> failures, int ifAtLeast) {
    return failures.size() >= ifAtLeast ? failures.get(failures.size() - 1) : null;
  }

  private List<Throwable> failuresOf(Object origin, long since) {
    if (noErrorYet()) {
      return List.of();
    }
    List<Throwable> failures = new ArrayList<>();
    for (Status status : statuses.getCopyOfStatusList()) {
      if (status.getOrigin() == origin && isFailure(status) && status.getTimestamp() >= since) {
        failures.add(status.getThrowable());
      }
    }
    return failures;
  }

  /** Spares a healthy log the copies of the status list. */
  private boolean noErrorYet() {
    return statuses instanceof BasicStatusManager basic && basic.getLevel() < Status.ERROR;
  }

  private static boolean isFailure(Status status) {
    return status.getLevel() == Status.ERROR && status.getThrowable() != null;
  }
}
