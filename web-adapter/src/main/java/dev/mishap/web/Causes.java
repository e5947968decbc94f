package dev.mishap.web;

import java.util.ArrayList;
import java.util.List;

/** Reads a chain of causes, which may be circular or unreadable. */
final class Causes {
  private static final int DEEPEST = 64;

  private Causes() {}

  /** Returns the exception, and then its causes. */
  static List<Throwable> of(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    try {
      for (Throwable link = thrown;
          link != null && chain.size() < DEEPEST;
          link = link.getCause()) {
        chain.add(link);
      }
    } catch (Throwable e) {
      // What could be read is all that is known.
    }
    return chain;
  }

  static Throwable root(Throwable thrown) {
    List<Throwable> chain = of(thrown);
    return chain.get(chain.size() - 1);
  }

  /** Returns the name of the class that created the exception, or "". */
  static String thrower(Throwable thrown) {
    StackTraceElement[] frames = thrown.getStackTrace();
    return frames.length == 0 ? "" : frames[0].getClassName();
  }
}
