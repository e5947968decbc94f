package dev.mishap.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import org.slf4j.Logger;
import org.slf4j.event.Level;

/** SLF4J's simple logger, where its one output is standard error or standard output. */
record SimpleLogging(Logger logger, boolean standardOutput) implements LogBackend {
  private static final String KEY = "org.slf4j.simpleLogger.logFile";

  /** Read once, as the logger itself does. */
  private static final String OUTPUT = output();

  static LogBackend of(Logger logger) {
    boolean standardOutput = OUTPUT.equalsIgnoreCase("System.out");
    return standardOutput || OUTPUT.equalsIgnoreCase("System.err")
        ? new SimpleLogging(logger, standardOutput)
        : new OtherBackend(logger);
  }

  @Override
  public boolean unconfigured() {
    return false;
  }

  @Override
  public boolean hasConsole(Level level) {
    return true;
  }

  @Override
  public boolean write(LogEntry entry, Log.Route route) {
    if (route == Log.Route.NO_CONSOLE || (route == Log.Route.FOR_THE_JVM && standardOutput)) {
      return false;
    }
    entry.forPlainText().sendTo(logger);
    return true;
  }

  private static String output() {
    Properties file = new Properties();
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    ClassLoader loader = context != null ? context : ClassLoader.getSystemClassLoader();
    try (InputStream in = loader.getResourceAsStream("simplelogger.properties")) {
      if (in != null) {
        file.load(in);
      }
    } catch (IOException | IllegalArgumentException e) {
      // The logger cannot read it either, and keeps its default.
    }
    return System.getProperty(KEY, file.getProperty(KEY, "System.err"));
  }
}
