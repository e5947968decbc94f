package dev.mishap.internal.snapshot;

import static java.util.Objects.requireNonNull;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Variable;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.vendor.spring.WrapperMessages;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One throwable of a snapshot. Only {@link Snapshot} changes it, and only while it reads. */
final class SnapshotNode implements Failure {
  /** What follows the class's name in a trace, and the signs between the two. */
  private record Heading(String separator, @Nullable String text) {}

  private final Throwable throwable;
  private final SnapshotOptions options;
  private final boolean circular;
  private final @Nullable String rawMessage;
  private final List<SnapshotNode> suppressed = new ArrayList<>(0);
  private int suppressedWhenRead;
  private boolean faulty;
  private @Nullable SnapshotNode cause;
  private @Nullable String cut;
  private boolean linked;
  private @Nullable String message;
  private @Nullable String rawHeading;
  private @Nullable Heading heading;
  private StackTraceElement @Nullable [] stack;
  private @Nullable ThrowSite site;
  private @Nullable List<Frame> frames;
  private @Nullable SnapshotVariables variables;

  SnapshotNode(Throwable throwable, SnapshotOptions options, boolean circular) {
    this.throwable = throwable;
    this.options = options;
    this.circular = circular;
    String read;
    try {
      read = throwable.getMessage();
    } catch (Throwable e) {
      faulty = true;
      read = Snapshot.UNREADABLE + e.getClass().getName() + "]";
    }
    this.rawMessage = read;
  }

  @Override
  public String type() {
    return throwable.getClass().getName();
  }

  @Override
  public synchronized @Nullable String message() {
    if (message == null && rawMessage != null) {
      message = clean(rawMessage);
    }
    return message;
  }

  @Override
  public @Nullable String description() {
    return heading().text();
  }

  @Override
  public synchronized List<Frame> frames() {
    if (frames == null) {
      frames = Frames.filtered(this, options);
    }
    return frames;
  }

  @Override
  public @Nullable SnapshotNode cause() {
    return cause;
  }

  @Override
  public List<Failure> suppressed() {
    return Collections.unmodifiableList(suppressed);
  }

  @Override
  public @Nullable String cut() {
    return cut;
  }

  @Override
  public boolean circular() {
    return circular;
  }

  @Override
  public Failure root() {
    SnapshotNode root = this;
    while (root.cause != null && !root.cause.circular) {
      root = root.cause;
    }
    return root;
  }

  @Override
  public String trace() {
    StringWriter out = new StringWriter();
    StandIn.of(this).printStackTrace(new PrintWriter(out));
    return out.toString();
  }

  @Override
  public String toString() {
    String text = description();
    return text == null ? type() : type() + separator() + Text.line(text);
  }

  /** Returns what stands between the class's name and the description. */
  String separator() {
    return heading().separator();
  }

  /** Returns what toString says, unmasked. */
  synchronized String rawHeading() {
    if (rawHeading == null) {
      try {
        rawHeading = requireNonNull(throwable.toString());
      } catch (Throwable e) {
        faulty = true;
        rawHeading = usualHeading();
      }
    }
    return rawHeading;
  }

  private String usualHeading() {
    return rawMessage == null ? type() : type() + ": " + rawMessage;
  }

  private synchronized Heading heading() {
    if (heading == null) {
      heading = isUsual() ? new Heading(": ", message()) : ownHeading();
    }
    return heading;
  }

  private boolean isUsual() {
    return !ThrowableTraits.printsItself(throwable)
        && (!ThrowableTraits.hasOwnText(throwable) || rawHeading().equals(usualHeading()));
  }

  private Heading ownHeading() {
    String text = rawHeading();
    String separator = ": ";
    if (text.startsWith(type())) {
      int start = type().length();
      while (start < text.length() && ":; ".indexOf(text.charAt(start)) >= 0) {
        start++;
      }
      separator = start == text.length() ? separator : text.substring(type().length(), start);
      text = text.substring(start);
    }
    // Some loggers print toString and others the message, so neither may be lost.
    String shown = clean(text);
    if (rawMessage != null && !rawHeading().contains(rawMessage)) {
      shown = text.isEmpty() ? requireNonNull(message()) : shown + " (" + message() + ")";
    }
    if (!circular && ThrowableTraits.printsItself(throwable)) {
      shown += clean(OwnTrace.addedLines(this));
    }
    return new Heading(separator, shown.isEmpty() ? null : shown);
  }

  /** Whether this is not its parent's cause, but an exception that JDBC or JMS linked to it. */
  boolean linked() {
    return linked;
  }

  void markLinked() {
    linked = true;
  }

  @Nullable String rawMessage() {
    return rawMessage;
  }

  Throwable throwable() {
    return throwable;
  }

  List<SnapshotNode> suppressedNodes() {
    return suppressed;
  }

  List<Frame> unfilteredFrames() {
    return Frames.unfiltered(stack(), options.maxFrames());
  }

  private String clean(String text) {
    return variables == null
        ? options.clean(text)
        : variables.masker().masker().clean(text, options.maxMessageBytes());
  }

  /** Returns the variables of an element of the stack trace. */
  List<Variable> variablesAt(int index) {
    return variables == null ? List.of() : variables.of(this, index);
  }

  void setVariables(SnapshotVariables variables) {
    this.variables = variables;
  }

  void setCause(SnapshotNode cause) {
    this.cause = cause;
  }

  void addSuppressed(SnapshotNode node) {
    suppressed.add(node);
  }

  void expectSuppressed(int count) {
    suppressedWhenRead = count;
  }

  void addCut(String more) {
    cut = cut == null ? more : cut + ", " + more;
  }

  /** Returns the frames, of which none is null. The caller must not change the array. */
  synchronized StackTraceElement[] stack() {
    if (stack == null) {
      try {
        stack = circular ? new StackTraceElement[0] : throwable.getStackTrace();
        for (StackTraceElement frame : stack) {
          requireNonNull(frame);
        }
      } catch (Throwable e) {
        faulty = true;
        stack = new StackTraceElement[0];
      }
    }
    return stack;
  }

  synchronized ThrowSite site() {
    if (site == null) {
      site = new ThrowSite(stack(), options.application());
    }
    return site;
  }

  /**
   * Whether this wrapper tells more than its cause: a message that does not just quote the cause,
   * suppressed exceptions, or the frames of another thread.
   */
  boolean addsTo(SnapshotNode cause) {
    StackTraceElement[] own = stack();
    StackTraceElement[] inner = cause.stack();
    // The frame that caught the cause is at another line by the time that it wraps it.
    int callers = Math.max(0, own.length - 1);
    String ownWords = rawMessage == null ? "" : rawMessage.replace(cause.rawHeading(), "");
    return !suppressed.isEmpty()
        || cut != null
        || !(ownWords.isEmpty() || WrapperMessages.isPrefix(ownWords))
        || callers > inner.length
        || !Arrays.equals(
            own, own.length - callers, own.length, inner, inner.length - callers, inner.length);
  }

  /** Whether a logger that reads the original would print nothing but what the snapshot holds. */
  synchronized boolean printsAsRead() {
    StackTraceElement[] elements = stack();
    if (faulty || elements.length > options.maxFrames()) {
      return false;
    }
    for (StackTraceElement element : elements) {
      if (Frames.clean(element) != element) {
        return false;
      }
    }
    try {
      return isUsual()
          && !faulty
          && Objects.equals(rawMessage, throwable.getMessage())
          && Objects.equals(rawMessage, throwable.getLocalizedMessage())
          && Objects.equals(rawMessage, message())
          && (rawMessage == null || rawMessage.indexOf('\n') < 0)
          && throwable.getCause() == (cause == null ? null : cause.throwable)
          && throwable.getSuppressed().length == suppressedWhenRead;
    } catch (Throwable e) {
      return false;
    }
  }
}
