package dev.mishap.internal.work;

import java.util.Map;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.spi.SLF4JServiceProvider;

/** Uses SLF4J only if it has a back end. Loading this class is what first touches logging. */
public final class Slf4j {
  /** Asked of the class path, because SLF4J itself would print a warning if there is none. */
  public static final boolean HAS_BACKEND = findProvider();

  private Slf4j() {}

  /** Returns a copy of this thread's MDC, or null. */
  public static @Nullable Map<String, String> mdc() {
    return HAS_BACKEND ? MDC.getCopyOfContextMap() : null;
  }

  /** Sets this thread's MDC to what {@link #mdc} returned. */
  public static void setMdc(@Nullable Map<String, String> mdc) {
    if (mdc != null) {
      MDC.setContextMap(mdc);
    } else if (HAS_BACKEND) {
      MDC.clear();
    }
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
