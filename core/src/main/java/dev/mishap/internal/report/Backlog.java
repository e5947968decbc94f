package dev.mishap.internal.report;

import dev.mishap.Reporter;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts what one reporter still owes, so that an exit can say what it cuts off. An incident is
 * owed from before it is queued until its report returns, with no gap between. Thread-safe.
 */
final class Backlog {
  /** A warning, and how many incidents had been accepted when it was worded. */
  record Shortfall(String words, long accepted) {}

  private final Reporter reporter;
  private long accepted;
  private long reported;
  private long flushed;
  private long saidUpTo;

  Backlog(Reporter reporter) {
    this.reporter = reporter;
  }

  synchronized void accepted() {
    accepted++;
  }

  synchronized void reported() {
    reported++;
  }

  synchronized void flushed() {
    flushed = reported;
  }

  synchronized boolean behind() {
    return flushed < accepted;
  }

  /** Returns what is owed now, or null if nothing is. */
  synchronized @Nullable Shortfall shortfall() {
    List<String> parts = new ArrayList<>();
    if (accepted > reported) {
      parts.add("had not sent " + Text.count(accepted - reported, "incident"));
    }
    if (reported > flushed && holdsBack()) {
      parts.add("had not flushed " + Text.count(reported - flushed, "incident"));
    }
    return parts.isEmpty() ? null : new Shortfall(String.join(" and ", parts), accepted);
  }

  /** Notes that the warning has been written, not merely begun. */
  synchronized void said(Shortfall shortfall) {
    saidUpTo = Math.max(saidUpTo, shortfall.accepted());
  }

  /** Whether a warning already covers every incident that was accepted. */
  synchronized boolean allSaid() {
    return saidUpTo == accepted;
  }

  /** A reporter with the default flush has nothing that waits for it. */
  private boolean holdsBack() {
    try {
      return reporter.getClass().getMethod("flush").getDeclaringClass() != Reporter.class;
    } catch (NoSuchMethodException | LinkageError e) {
      return true;
    }
  }
}
