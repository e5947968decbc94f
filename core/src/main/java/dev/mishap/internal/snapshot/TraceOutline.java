package dev.mishap.internal.snapshot;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A failure's throwables in reading order, and the frame to look at first.
 *
 * @param focus the root cause's first application frame, or the nearest thing to it
 */
public record TraceOutline(List<Entry> entries, @Nullable Frame focus) {
  /** One throwable, how it relates to the one before, and how many suppressions deep it is. */
  public record Entry(String relation, int depth, Failure failure) {}

  /** Returns the entries alone, for which no frames are read. */
  public static List<Entry> entriesOf(Failure top) {
    List<Entry> entries = new ArrayList<>();
    add(entries, "Thrown", 0, top);
    return entries;
  }

  public static TraceOutline of(Failure top) {
    List<Entry> entries = entriesOf(top);
    Frame application = null;
    Frame any = null;
    for (Entry entry : entries) {
      List<Frame> frames = entry.failure().frames();
      if (entry.depth() == 0 && !frames.isEmpty()) {
        // For sendError, the first frames are Mishap's own.
        any =
            frames.stream()
                .filter(frame -> !frame.element().getClassName().startsWith("dev.mishap.web."))
                .findFirst()
                .orElse(frames.get(0));
        // Around a cause without frames, a wrapper's own would blame whichever filter came last.
        if (!Causes.isWrapper(entry.failure().type()) || !top.root().frames().isEmpty()) {
          application = firstOwn(entry.failure()).orElse(application);
        }
      }
    }
    return new TraceOutline(entries, application != null ? application : any);
  }

  /**
   * An exception never passes through the lambda or the factory that made it, so the values are in
   * the frame that threw it.
   */
  private static Optional<Frame> firstOwn(Failure failure) {
    List<Frame> own = failure.frames().stream().filter(Frame::application).toList();
    for (Frame frame : own) {
      StackTraceElement element = frame.element();
      if (!frame.variables().isEmpty()) {
        return Optional.of(frame);
      }
      if (!element.getMethodName().startsWith("lambda$")
          && !element.getClassName().equals(failure.type())) {
        break;
      }
    }
    return own.stream().findFirst();
  }

  /** Splits frames into runs of application frames and runs of library frames. */
  public static List<List<Frame>> runs(List<Frame> frames) {
    List<List<Frame>> runs = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= frames.size(); i++) {
      if (i == frames.size() || frames.get(i).application() != frames.get(start).application()) {
        runs.add(frames.subList(start, i));
        start = i;
      }
    }
    return runs;
  }

  /** Names the first few libraries of a run, such as "org.eclipse.jetty, java.lang". */
  public static String libraries(List<Frame> run) {
    return run.stream()
        .map(
            frame -> {
              List<String> parts = Text.split(frame.element().getClassName(), '.');
              int length =
                  !parts.isEmpty() && (parts.get(0).equals("org") || parts.get(0).equals("com"))
                      ? 3
                      : 2;
              return String.join(
                  ".", parts.subList(0, Math.max(0, Math.min(length, parts.size() - 1))));
            })
        .distinct()
        .limit(3)
        .collect(Collectors.joining(", "));
  }

  private static void add(List<Entry> entries, String relation, int depth, Failure first) {
    for (Failure failure = first; failure != null; failure = failure.cause()) {
      entries.add(new Entry(failure == first ? relation : "Caused by", depth, failure));
      failure.suppressed().forEach(suppressed -> add(entries, "Suppressed", depth + 1, suppressed));
    }
  }
}
