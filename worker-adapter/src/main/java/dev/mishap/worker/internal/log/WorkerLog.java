package dev.mishap.worker.internal.log;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/** Logs warnings that are not incidents, such as the progress of an outage. */
public final class WorkerLog {
  private WorkerLog() {}

  /**
   * Never throws. The text is not masked, so it must hold nothing from a message or an exception.
   */
  public static void warn(String text) {
    String line = text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
    try {
      Logger logger = LoggerFactory.getLogger("dev.mishap.worker");
      if (!(logger instanceof NOPLogger)) {
        logger.warn(line);
        return;
      }
    } catch (RuntimeException | LinkageError broken) {
      // Fall back on standard error.
    }
    System.err.println("WARN " + line);
  }
}
