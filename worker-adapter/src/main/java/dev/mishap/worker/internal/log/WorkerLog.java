package dev.mishap.worker.internal.log;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/** Tells the operator what is no failure of its own, such as how an outage is going. */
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
      // Standard error is what is left.
    }
    System.err.println("WARN " + line);
  }
}
