package dev.mishap.internal.snapshot;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Variable;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lists a failure's variables as plain lines, for the log and for the Markdown copy. */
public final class VariableListing {
  private VariableListing() {}

  /** Returns a line for each frame and an indented one for each of its variables. */
  public static List<String> of(Failure top, int maxChars) {
    List<String> lines = new ArrayList<>();
    int room = maxChars;
    List<Frame> frames = frames(top);
    for (int i = 0; i < frames.size(); i++) {
      if (room <= 0) {
        lines.add("values of " + Text.count(frames.size() - i, "more frame") + " omitted");
        break;
      }
      int start = lines.size();
      lines.add("values in " + frames.get(i));
      for (Variable variable : frames.get(i).variables()) {
        lines.add("  " + variable);
      }
      for (String line : lines.subList(start, lines.size())) {
        room -= line.length();
      }
    }
    return lines;
  }

  /** Returns the frames that have variables, the root cause's first, and a shared frame once. */
  public static List<Frame> frames(Failure top) {
    List<Failure> order = new ArrayList<>();
    for (TraceOutline.Entry entry : TraceOutline.entriesOf(top)) {
      order.add(entry.depth() == 0 ? 0 : order.size(), entry.failure());
    }
    Set<List<?>> earlier = new HashSet<>();
    List<Frame> frames = new ArrayList<>();
    for (Failure failure : order) {
      List<List<?>> own = new ArrayList<>();
      for (Frame frame : failure.frames()) {
        List<?> key = List.of(frame.element(), frame.variables());
        if (!frame.variables().isEmpty() && !earlier.contains(key)) {
          frames.add(frame);
          own.add(key);
        }
      }
      earlier.addAll(own);
    }
    return frames;
  }
}
