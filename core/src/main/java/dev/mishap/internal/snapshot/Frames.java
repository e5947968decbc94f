package dev.mishap.internal.snapshot;

import static java.util.Objects.requireNonNull;

import dev.mishap.inspect.Frame;
import dev.mishap.inspect.FrameFilter;
import dev.mishap.inspect.Variable;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.variables.MaskedVariable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a stack trace into frames: cleaned, filtered, with recursion folded, within the limit. */
final class Frames {
  private static final int LONGEST_CYCLE = 32;
  private static final int FEWEST_REPEATS = 3;

  private Frames() {}

  static List<Frame> filtered(SnapshotNode node, SnapshotOptions options) {
    StackTraceElement[] stack = node.stack();
    List<Frame> frames = new ArrayList<>(stack.length);
    for (int i = 0; i < stack.length; i++) {
      StackTraceElement element = stack[i];
      Frame frame =
          Frame.of(clean(element))
              .withApplication(options.application().test(element.getClassName()))
              .withVariables(node.variablesAt(i));
      for (FrameFilter filter : options.filters()) {
        try {
          frame = frame == null ? null : filter.apply(frame);
        } catch (Throwable e) {
          frame =
              requireNonNull(frame).withComment("A frame filter threw " + e.getClass().getName());
        }
      }
      if (frame != null) {
        frames.add(options.filters().isEmpty() ? frame : clean(frame, options));
      }
    }
    return limit(fold(frames), options.maxFrames());
  }

  static List<Frame> unfiltered(StackTraceElement[] stack, int max) {
    List<Frame> frames = new ArrayList<>(stack.length);
    for (StackTraceElement element : stack) {
      frames.add(Frame.of(clean(element)));
    }
    return limit(fold(frames), max);
  }

  /** Returns the same instance unless setStackTrace or a remote peer supplied something odd. */
  static StackTraceElement clean(StackTraceElement element) {
    String file = element.getFileName();
    if (isPlain(element.getClassName())
        && isPlain(element.getMethodName())
        && isPlain(file)
        && isPlain(element.getModuleName())
        && isPlain(element.getModuleVersion())
        && isPlain(element.getClassLoaderName())) {
      return element;
    }
    return new StackTraceElement(
        plain(element.getClassName()),
        plain(element.getMethodName()),
        file == null ? null : plain(file),
        element.getLineNumber());
  }

  /** A filter's text is as untrusted as the throwable's. */
  private static Frame clean(Frame frame, SnapshotOptions options) {
    Frame clean = Frame.of(clean(frame.element())).withApplication(frame.application());
    List<Variable> masked = new ArrayList<>(frame.variables());
    masked.removeIf(variable -> !(variable instanceof MaskedVariable));
    clean = clean.withVariables(masked);
    for (String comment : frame.comments()) {
      clean = clean.withComment(options.clean(comment));
    }
    return frame.cut() == null ? clean : clean.withCut(Text.line(options.clean(frame.cut())));
  }

  private static boolean isPlain(@Nullable String name) {
    return name == null || plain(name).equals(name);
  }

  private static String plain(String name) {
    return Text.cut(Text.line(name), 512);
  }

  private static List<Frame> fold(List<Frame> frames) {
    List<Frame> folded = new ArrayList<>();
    int i = 0;
    while (i < frames.size()) {
      int length = 1;
      while (length <= LONGEST_CYCLE && repeats(frames, i, length) < FEWEST_REPEATS) {
        length++;
      }
      if (length > LONGEST_CYCLE) {
        folded.add(frames.get(i++));
      } else {
        int repeats = repeats(frames, i, length);
        folded.addAll(frames.subList(i, i + length));
        cutAfterLast(
            folded, Text.count(length, "frame") + " above repeated " + repeats + " more times");
        i += length * (repeats + 1);
      }
    }
    return folded;
  }

  private static int repeats(List<Frame> frames, int start, int length) {
    int i = start + length;
    while (i < frames.size() && same(frames.get(i), frames.get(i - length))) {
      i++;
    }
    return (i - start) / length - 1;
  }

  /** Each call of a recursion has values of its own, which folding would hide. */
  private static boolean same(Frame a, Frame b) {
    return a.element().getLineNumber() == b.element().getLineNumber()
        && a.element().equals(b.element())
        && a.variables().isEmpty()
        && b.variables().isEmpty();
  }

  /** Keeps both ends: where it failed, and how the work came in. */
  private static List<Frame> limit(List<Frame> frames, int max) {
    if (frames.size() <= max) {
      return List.copyOf(frames);
    }
    int tail = max / 4;
    List<Frame> kept = new ArrayList<>(frames.subList(0, max - tail));
    cutAfterLast(kept, Text.count(frames.size() - max, "frame") + " omitted");
    kept.addAll(frames.subList(frames.size() - tail, frames.size()));
    return List.copyOf(kept);
  }

  private static void cutAfterLast(List<Frame> frames, String cut) {
    Frame last = frames.remove(frames.size() - 1);
    frames.add(last.withCut(last.cut() == null ? cut : last.cut() + ", " + cut));
  }
}
