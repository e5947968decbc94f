package dev.mishap.internal.report;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.event.Level;

/** What SLF4J cannot tell of the library behind it: above all, what reaches the console. */
interface LogBackend {
  /** Goes by name, so that no class of an absent library is loaded. */
  static LogBackend of(Logger logger) {
    try {
      return switch (logger.getClass().getName()) {
        case "ch.qos.logback.classic.Logger" -> Logback.of(logger);
        case "org.apache.logging.slf4j.Log4jLogger" -> Log4j.of(logger);
        case "org.slf4j.jul.JDK14LoggerAdapter" -> JavaLogging.of(logger);
        case "org.slf4j.simple.SimpleLogger" -> SimpleLogging.of(logger);
        default -> new OtherBackend(logger);
      };
    } catch (LinkageError e) {
      // Log4j's API has other implementations than its own, for one.
      return new OtherBackend(logger);
    }
  }

  /** Whether entries go only where nobody chose: to a made-up appender on stdout, or nowhere. */
  boolean unconfigured();

  boolean hasConsole(Level level);

  /** Returns the JSON formats in which entries are written, as far as they are known. */
  default List<JsonFormat> formats() {
    return List.of();
  }

  /** Returns whether the entry is known to have reached the console. */
  boolean write(LogEntry entry, Log.Route route);

  /** Waits for buffered entries to be written, until a value of System.nanoTime. */
  default void flush(long deadline) throws InterruptedException {}
}
