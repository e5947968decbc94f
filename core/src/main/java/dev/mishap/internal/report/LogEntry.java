package dev.mishap.internal.report;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.event.Level;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * One entry for the log.
 *
 * @param pairs the message's facts again, for a structured log
 * @param repeat whether it is the one bounded line of a failure that was logged before
 */
record LogEntry(
    Level level,
    String message,
    List<Map.Entry<String, Object>> pairs,
    @Nullable Throwable throwable,
    boolean repeat) {

  /** Logs it in the ordinary way. */
  void sendTo(Logger logger) {
    LoggingEventBuilder entry = logger.atLevel(level).setCause(throwable);
    for (Map.Entry<String, Object> pair : pairs) {
      entry = entry.addKeyValue(pair.getKey(), pair.getValue());
    }
    // As an argument, since Log4j would take braces in the message for placeholders, and complain.
    if (message.contains("{}")) {
      entry.log("{}", message);
    } else {
      entry.log(message);
    }
  }

  LogEntry withPairs(List<Map.Entry<String, Object>> others) {
    return new LogEntry(level, message, others, throwable, repeat);
  }

  /** For a back end that has no pairs, where SLF4J would write them before the message. */
  LogEntry forPlainText() {
    return repeat ? withPairs(List.of()) : withNamesake();
  }

  /** For a back end that takes the exception's class name from the object. */
  LogEntry withNamesake() {
    return throwable == null
        ? this
        : new LogEntry(level, message, pairs, Namesakes.of(throwable), repeat);
  }
}
