package dev.mishap.internal.log;

import java.util.Map;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.spi.SLF4JServiceProvider;

/** What is behind SLF4J. Loading this class is what first touches logging. */
public final class Backend {
  /** Asked of the class path, because SLF4J itself would print a warning if there is none. */
  static final boolean PRESENT = findProvider();

  private Backend() {}

  /** Returns a copy of this thread's MDC, or null. */
  public static @Nullable Map<String, String> mdc() {
    return PRESENT ? MDC.getCopyOfContextMap() : null;
  }

  /** Sets this thread's MDC to what {@link #mdc} returned. */
  public static void setMdc(@Nullable Map<String, String> mdc) {
    if (mdc != null) {
      MDC.setContextMap(mdc);
    } else if (PRESENT) {
      MDC.clear();
    }
  }

  /** Waits for buffered entries to be written, until a value of System.nanoTime. */
  public static void flush(long deadline) throws InterruptedException {
    Logger own = PRESENT ? LoggerFactory.getLogger(Log.NAME) : null;
    if (own != null && isLogback(own) && !Logback.unconfigured(own)) {
      LogbackFlush.run(deadline);
    }
  }

  static boolean isLogback(Logger logger) {
    return logger.getClass().getName().equals("ch.qos.logback.classic.Logger");
  }

  private static boolean findProvider() {
    try {
      return System.getProperty("slf4j.provider") != null
          || ServiceLoader.load(SLF4JServiceProvider.class, LoggerFactory.class.getClassLoader())
              .iterator()
              .hasNext();
    } catch (java.util.ServiceConfigurationError e) {
      return false;
    } catch (NoClassDefFoundError e) {
      // Kafka's and RabbitMQ's clients both depend on 1.7, which Maven may prefer.
      System.err.println(
          "Mishap needs slf4j-api 2, but an older one is on the class path, so it logs to standard error. Import mishap-bom, or declare org.slf4j:slf4j-api 2.");
      return false;
    }
  }
}
