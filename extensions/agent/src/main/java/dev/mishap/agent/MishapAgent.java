package dev.mishap.agent;

import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import org.jspecify.annotations.Nullable;

/**
 * The agent's entry point, which only the JVM calls.
 *
 * <pre>{@code
 * java -javaagent:mishap-agent.jar -jar shop.jar
 * }</pre>
 */
public final class MishapAgent {
  private MishapAgent() {}

  /**
   * Starts the agent. If it cannot start, it says so on standard error, and the program runs
   * without it.
   *
   * @param packages the packages to record, separated by commas, or null to leave that to {@code
   *     mishap.application.packages}
   */
  public static void premain(@Nullable String packages, Instrumentation instrumentation) {
    try {
      // The agent opens the JDK's packages to itself. In the class path's own loader, that would
      // open them to the whole application.
      URL jar = MishapAgent.class.getProtectionDomain().getCodeSource().getLocation();
      new URLClassLoader("mishap-agent", new URL[] {jar}, ClassLoader.getPlatformClassLoader())
          .loadClass("dev.mishap.agent.internal.Installation")
          .getMethod("install", String.class, Instrumentation.class)
          .invoke(null, packages, instrumentation);
    } catch (Throwable e) {
      Throwable reason = e instanceof InvocationTargetException ? e.getCause() : e;
      System.err.println("WARN mishap-agent could not start, and records no values: " + reason);
    }
  }
}
