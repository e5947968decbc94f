package dev.mishap.web;

import jakarta.servlet.ServletException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Remembers what the client's own streams and input threw, to tell that from a server fault. */
final class ClientFaults {
  private static final int DEEPEST_CAUSE = 64;

  private volatile @Nullable Throwable connection;
  private volatile @Nullable Throwable input;
  private volatile boolean writerBroke;
  private volatile boolean left;

  /** Notes a failure to write to the client. */
  <T extends Throwable> T writing(T thrown) {
    left = true;
    return reading(thrown);
  }

  /** Notes a failure to read the request's body. */
  <T extends Throwable> T reading(T thrown) {
    connection = thrown;
    return thrown;
  }

  /** Notes that the container could not parse the parameters or parts. */
  <T extends Throwable> T parsing(T thrown) {
    input = thrown;
    return thrown;
  }

  /** Notes that the application was told of a failed writer, which has no exception to match. */
  void writerBroke() {
    left = true;
    writerBroke = true;
  }

  /** Whether nothing more can reach the client. */
  boolean left() {
    return left;
  }

  /** Returns the failure, or one that says it was the client's. */
  Throwable explain(Throwable thrown) {
    if (writerBroke || causedBy(thrown, connection)) {
      return new PortFailure(400, "The client's connection failed", thrown, Level.DEBUG);
    }
    Throwable unparsed = input;
    if (unparsed != null
        && (thrown == unparsed
            || (thrown.getClass() == ServletException.class && thrown.getCause() == unparsed))) {
      return new PortFailure(
          400, "The request could not be parsed: " + unparsed.getMessage(), thrown, Level.INFO);
    }
    return thrown;
  }

  private static boolean causedBy(Throwable thrown, @Nullable Throwable recorded) {
    try {
      Throwable link = thrown;
      for (int i = 0;
          recorded != null && link != null && i < DEEPEST_CAUSE;
          i++, link = link.getCause()) {
        // Closing a broken stream fails again, and try-with-resources throws only the first.
        if (link == recorded
            || (link.getClass() == recorded.getClass()
                && Arrays.asList(link.getSuppressed()).contains(recorded))) {
          return true;
        }
      }
    } catch (Throwable e) {
      // A chain that cannot be read proves nothing.
    }
    return false;
  }
}
