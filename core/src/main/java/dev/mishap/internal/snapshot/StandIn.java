package dev.mishap.internal.snapshot;

import dev.mishap.inspect.Frame;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints like the throwable that it stands for, but from the snapshot: masked, finite and safe. */
final class StandIn extends Throwable {
  private static final long serialVersionUID = 1L;

  private StandIn(String heading, @Nullable Throwable cause) {
    super(heading, cause);
  }

  static Throwable of(SnapshotNode node) {
    SnapshotNode cause = node.cause();
    String heading = node.circular() ? "[CIRCULAR REFERENCE: " + node + "]" : node.toString();
    StandIn standIn =
        new StandIn(
            node.cut() == null ? heading : heading + " [" + node.cut() + "]",
            cause == null ? null : of(cause));
    List<StackTraceElement> stack = new ArrayList<>();
    for (Frame frame : node.unfilteredFrames()) {
      stack.add(frame.element());
      if (frame.cut() != null) {
        stack.add(new StackTraceElement(".", ".", frame.cut(), -1));
      }
    }
    standIn.setStackTrace(stack.toArray(new StackTraceElement[0]));
    for (SnapshotNode suppressed : node.suppressedNodes()) {
      standIn.addSuppressed(of(suppressed));
    }
    return standIn;
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }

  // Some back ends print toString and others the message, so both carry the original class name.
  @SuppressWarnings("OverrideThrowableToString")
  @Override
  public String toString() {
    return String.valueOf(getMessage());
  }
}
