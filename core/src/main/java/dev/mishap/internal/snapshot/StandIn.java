package dev.mishap.internal.snapshot;

import dev.mishap.inspect.Frame;
import dev.mishap.internal.text.Lines;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints like the throwable that it stands for, but from the snapshot: masked, finite and safe. */
public final class StandIn extends Throwable {
  private static final long serialVersionUID = 1L;

  private final String type;
  private final @Nullable String text;

  private StandIn(String heading, String type, @Nullable String text, @Nullable Throwable cause) {
    super(heading, cause);
    this.type = type;
    this.text = text;
  }

  static StandIn of(SnapshotNode node) {
    return of(node, node.cause());
  }

  static StandIn of(SnapshotNode node, @Nullable SnapshotNode cause) {
    String description = node.description();
    String text = description == null ? null : Lines.indented(description);
    String heading = text == null ? node.type() : node.type() + node.separator() + text;
    if (node.circular()) {
      heading = "[CIRCULAR REFERENCE: " + heading + "]";
      text = noted(text, "CIRCULAR REFERENCE");
    }
    if (node.cut() != null) {
      heading = noted(heading, node.cut());
      text = noted(text, node.cut());
    }
    StandIn standIn = new StandIn(heading, node.type(), text, cause == null ? null : of(cause));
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

  /** Returns the original's class name. */
  public String type() {
    return type;
  }

  /** Returns what to give as the message where the class is given apart, or null. */
  public @Nullable String text() {
    return text;
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }

  // Some readers print toString and others the message, so both carry the original class name.
  @SuppressWarnings("OverrideThrowableToString")
  @Override
  public String toString() {
    return String.valueOf(getMessage());
  }

  private static String noted(@Nullable String text, String note) {
    return (text == null ? "[" : text + " [") + note + "]";
  }
}
