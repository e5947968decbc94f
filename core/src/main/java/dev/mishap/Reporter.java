package dev.mishap;

import java.time.Duration;
import org.slf4j.event.Level;

/**
 * Tells a tracker or a person about incidents, off the failing thread.
 *
 * <p>{@link #report} and {@link #flush} are called by one thread at a time, from a queue of {@code
 * mishap.reporter.queue} (256) incidents. What does not fit is dropped and counted in the log. If a
 * method throws, that is logged. The incident is read-only by then, and its channel is only a name.
 */
@FunctionalInterface
public interface Reporter {
  /**
   * Sends one incident. Use its masked parts, never {@link Incident#exception()}.
   *
   * @param incident read-only, and may be kept until the next {@link #flush}
   * @throws Exception if it cannot. That is logged, and the incident is not offered again.
   */
  void report(Incident incident) throws Exception;

  /** Says, on the failing thread, whether to queue an incident. By default, those at ERROR. */
  default boolean accepts(Incident incident) {
    return incident.level() == Level.ERROR;
  }

  /**
   * Sends what was held back. Called {@link #flushInterval} after a report, and before exit. By
   * default it does nothing.
   *
   * @throws Exception if it cannot. That is logged.
   */
  default void flush() throws Exception {}

  /** Returns the longest time between a report and the next flush. The default is one second. */
  default Duration flushInterval() {
    return Duration.ofSeconds(1);
  }
}
