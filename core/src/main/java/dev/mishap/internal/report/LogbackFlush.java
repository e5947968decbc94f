package dev.mishap.internal.report;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.AsyncAppenderBase;
import ch.qos.logback.core.OutputStreamAppender;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Empties Logback's queues and buffers. It does not stop Logback: shutdown hooks may still log. */
final class LogbackFlush {
  private LogbackFlush() {}

  static void run(long deadline) throws InterruptedException {
    for (Logger logger : ((LoggerContext) LoggerFactory.getILoggerFactory()).getLoggerList()) {
      for (Appender<ILoggingEvent> appender : Logback.children(logger)) {
        flush(appender, deadline);
      }
    }
  }

  private static void flush(Appender<ILoggingEvent> appender, long deadline)
      throws InterruptedException {
    if (appender instanceof AsyncAppenderBase<ILoggingEvent> async) {
      while (async.isStarted()
          && (async.getNumberOfElementsInQueue() > 0 || isWriting(async))
          && deadline - System.nanoTime() > 0) {
        Thread.sleep(2);
      }
    }
    for (Appender<ILoggingEvent> child : Logback.children(appender)) {
      flush(child, deadline);
    }
    if (appender instanceof OutputStreamAppender<ILoggingEvent> stream
        && stream.getOutputStream() != null) {
      try {
        stream.getOutputStream().flush();
      } catch (IOException e) {
        System.err.println(
            "Mishap could not flush the log appender " + appender.getName() + ": " + e);
      }
    }
  }

  /** The worker takes a batch off the queue before it writes it, so an empty queue is no proof. */
  private static boolean isWriting(AsyncAppenderBase<ILoggingEvent> async) {
    for (Map.Entry<Thread, StackTraceElement[]> thread : Thread.getAllStackTraces().entrySet()) {
      if (thread.getKey().getName().equals("AsyncAppender-Worker-" + async.getName())) {
        return thread.getKey().getState() != Thread.State.WAITING
            || Arrays.stream(thread.getValue())
                .noneMatch(frame -> frame.getMethodName().equals("take"));
      }
    }
    return false;
  }
}
