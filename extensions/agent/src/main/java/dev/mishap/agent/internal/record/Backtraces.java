package dev.mishap.agent.internal.record;

import dev.mishap.agent.internal.copy.Access;

/** Reads what HotSpot keeps of a trace, since the methods that would tell may be overridden. */
final class Backtraces {
  private final Access access;

  Backtraces(Access access) {
    this.access = access;
  }

  /** Returns how many frames the JVM filled in, or -1 if it does not say. */
  int length(Throwable thrown) {
    return access.read(Throwable.class, "depth", thrown) instanceof Integer depth ? depth : -1;
  }

  /** Returns a number that changes when the trace is filled in again. */
  int stamp(Throwable thrown) {
    return System.identityHashCode(access.read(Throwable.class, "backtrace", thrown));
  }
}
