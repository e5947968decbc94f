package dev.mishap.internal.report;

import org.slf4j.Logger;
import org.slf4j.event.Level;

/** A back end that cannot be looked into. It gets every entry: twice is better than never. */
record OtherBackend(Logger logger) implements LogBackend {
  @Override
  public boolean unconfigured() {
    return false;
  }

  @Override
  public boolean hasConsole(Level level) {
    return false;
  }

  @Override
  public boolean write(LogEntry entry, Log.Route route) {
    entry.withNamesake().sendTo(logger);
    return false;
  }
}
