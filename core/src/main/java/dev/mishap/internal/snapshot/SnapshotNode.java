package dev.mishap.internal.snapshot;

import static java.util.Objects.requireNonNull;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.internal.text.Text;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One throwable of a snapshot. Only {@link Snapshot} changes it, and only while it reads. */
final class SnapshotNode implements Failure {
  private final Throwable throwable;
  private final SnapshotOptions options;
  private final boolean circular;
  private final @Nullable String rawMessage;
  private final List<SnapshotNode> suppressed = new ArrayList<>(0);
  private int suppressedWhenRead;
  private boolean faulty;
  private @Nullable SnapshotNode cause;
  private @Nullable String cut;
  private @Nullable String message;
  private StackTraceElement @Nullable [] stack;
  private @Nullable List<Frame> frames;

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
      message = options.clean(rawMessage);
    }
    return message;
  }

  @Override
  public synchronized List<Frame> frames() {
    if (frames == null) {
      frames = Frames.filtered(stack(), options);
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
    String text = message();
    return text == null ? type() : type() + ": " + Text.line(text);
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

  synchronized StackTraceElement[] stack() {
    if (stack == null) {
      stack = new StackTraceElement[0];
      try {
        StackTraceElement[] read = circular ? stack : throwable.getStackTrace();
        for (StackTraceElement element : read) {
          requireNonNull(element);
        }
        stack = read;
      } catch (Throwable e) {
        faulty = true;
      }
    }
    return stack;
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
      return Objects.equals(rawMessage, throwable.getMessage())
          && isPlain(rawMessage)
          && isPlain(throwable.getLocalizedMessage())
          && isPlain(throwable.toString())
          && throwable.getCause() == (cause == null ? null : cause.throwable)
          && throwable.getSuppressed().length == suppressedWhenRead;
    } catch (Throwable e) {
      return false;
    }
  }

  private boolean isPlain(@Nullable String text) {
    return text == null || text.equals(Text.line(options.clean(text)));
  }
}
