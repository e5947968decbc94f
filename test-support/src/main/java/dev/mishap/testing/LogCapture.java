package dev.mishap.testing;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.LoggerFactory;

/** Collects what Mishap logs during each test, at every level. */
public final class LogCapture extends AppenderBase<ILoggingEvent>
    implements BeforeEachCallback, AfterEachCallback {
  private final Collection<ILoggingEvent> events = new ConcurrentLinkedQueue<>();

  public static Logger logger() {
    return (Logger) LoggerFactory.getLogger("dev.mishap");
  }

  @Override
  public void beforeEach(ExtensionContext test) {
    events.clear();
    start();
    logger().setLevel(Level.DEBUG);
    logger().setAdditive(false);
    logger().addAppender(this);
  }

  @Override
  public void afterEach(ExtensionContext test) {
    logger().detachAndStopAllAppenders();
    logger().setAdditive(true);
    logger().setLevel(null);
  }

  @Override
  protected void append(ILoggingEvent event) {
    event.prepareForDeferredProcessing();
    events.add(event);
  }

  public List<ILoggingEvent> events() {
    return List.copyOf(events);
  }

  public List<String> messages() {
    return events.stream().map(ILoggingEvent::getFormattedMessage).toList();
  }

  /** Returns the one entry, and fails if there are more or none. */
  public ILoggingEvent only() {
    if (events.size() != 1) {
      throw new AssertionError("Expected one log entry, but got " + messages());
    }
    return events.iterator().next();
  }

  /** Returns all that an encoder could print: messages, pairs and traces. */
  public String text() {
    StringBuilder out = new StringBuilder();
    for (ILoggingEvent event : events) {
      out.append(event.getLevel())
          .append(' ')
          .append(event.getFormattedMessage())
          .append(' ')
          .append(event.getKeyValuePairs())
          .append('\n');
      out.append(ThrowableProxyUtil.asString(event.getThrowableProxy()));
    }
    return out.toString();
  }

  public void clear() {
    events.clear();
  }
}
