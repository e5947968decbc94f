package dev.mishap.sentry;

import dev.mishap.port.CauseChain;
import io.sentry.EventProcessor;
import io.sentry.Hint;
import io.sentry.SentryEvent;
import io.sentry.SentryLevel;
import io.sentry.SentryOptions;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Processes every event of one Sentry SDK. It masks what the SDK has added to Mishap's events, and
 * drops the duplicates that Sentry's log appenders make of the same failures. Thread-safe.
 */
final class SdkEvents implements EventProcessor {
  /**
   * The key of a hint that only Mishap's events have. Its value is a Runnable that finishes the
   * event.
   */
  static final String FINISH = "dev.mishap.finish";

  private final Set<Throwable> accepted =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private volatile boolean hasOwnReporter;

  private SdkEvents() {}

  /**
   * Returns the processor in these options, and adds one if there is none. Call it for each use, as
   * Sentry.init may have made new options.
   */
  static synchronized SdkEvents of(SentryOptions options) {
    for (EventProcessor processor : options.getEventProcessors()) {
      if (processor instanceof SdkEvents known) {
        return known;
      }
    }
    SdkEvents added = new SdkEvents();
    options.addEventProcessor(added);
    return added;
  }

  /** Notes that the application has made a reporter for this SDK. */
  void noteOwnReporter() {
    hasOwnReporter = true;
  }

  boolean hasOwnReporter() {
    return hasOwnReporter;
  }

  /** Notes that a reporter will send this exception. */
  void accept(Throwable exception) {
    accepted.add(exception);
  }

  @Override
  public @Nullable SentryEvent process(SentryEvent event, Hint hint) {
    if (hint.get(FINISH) instanceof Runnable finish) {
      finish.run();
      return event;
    }
    boolean incidentsEntry =
        "dev.mishap".equals(event.getLogger()) && event.getLevel() == SentryLevel.ERROR;
    return incidentsEntry || isAccepted(event.getThrowable()) ? null : event;
  }

  private boolean isAccepted(@Nullable Throwable thrown) {
    return thrown != null && CauseChain.of(thrown).stream().anyMatch(accepted::contains);
  }
}
