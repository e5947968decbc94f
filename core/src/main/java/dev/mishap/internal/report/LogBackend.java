package dev.mishap.internal.report;

import dev.mishap.internal.work.Slf4j;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What is behind SLF4J. */
public final class LogBackend {
  private LogBackend() {}

  /** Waits for buffered entries to be written, until a value of System.nanoTime. */
  public static void flush(long deadline) throws InterruptedException {
    Logger own = Slf4j.HAS_BACKEND ? LoggerFactory.getLogger(Log.NAME) : null;
    if (own != null && isLogback(own) && !Logback.unconfigured(own)) {
      LogbackFlush.run(deadline);
    }
  }

  static boolean isLogback(Logger logger) {
    return logger.getClass().getName().equals("ch.qos.logback.classic.Logger");
  }
}
