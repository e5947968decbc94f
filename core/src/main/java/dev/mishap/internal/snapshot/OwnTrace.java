package dev.mishap.internal.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds what an overridden {@code printStackTrace} adds to the usual trace. Exceptions that hold
 * several others often name them nowhere else.
 */
final class OwnTrace {
  private static final int MOST_BYTES = 1 << 20;
  private static final List<String> LABELS = List.of("Caused by: ", "Suppressed: ", "at ");

  private OwnTrace() {}

  /** Returns the lines that the node's trace would lack, unmasked, each after a line feed. */
  static String addedLines(SnapshotNode node) {
    Set<String> known = new HashSet<>();
    collect(node, known);
    StringBuilder added = new StringBuilder();
    for (String line : print(node.throwable()).lines().toList()) {
      String content = content(line);
      if (!content.isEmpty()
          && !known.contains(content)
          && !(content.startsWith("... ") && content.endsWith(" more"))
          && !content.startsWith("[CIRCULAR REFERENCE")) {
        added.append('\n').append(line);
      }
    }
    return added.toString();
  }

  private static void collect(SnapshotNode first, Set<String> known) {
    for (SnapshotNode node = first; node != null; node = node.cause()) {
      node.rawHeading().lines().forEach(line -> known.add(content(line)));
      for (StackTraceElement frame : node.stack()) {
        known.add(frame.toString());
      }
      node.suppressedNodes().forEach(suppressed -> collect(suppressed, known));
    }
  }

  private static String content(String line) {
    String stripped = line.strip();
    for (String label : LABELS) {
      if (stripped.startsWith(label)) {
        return stripped.substring(label.length());
      }
    }
    return stripped;
  }

  private static String print(Throwable throwable) {
    Limited bytes = new Limited();
    try {
      if (ThrowableTraits.printsItselfToWriters(throwable)) {
        try (PrintWriter writer = new PrintWriter(bytes, true, UTF_8)) {
          throwable.printStackTrace(writer);
        }
      } else {
        throwable.printStackTrace(new PrintStream(bytes, true, UTF_8));
      }
    } catch (Throwable e) {
      // It failed, or would not end. What it printed until then stands.
    }
    return bytes.toString(UTF_8);
  }

  private static final class Limited extends ByteArrayOutputStream {
    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
      if (size() > MOST_BYTES) {
        throw new IllegalStateException("The trace does not end");
      }
      super.write(bytes, offset, Math.min(length, MOST_BYTES));
    }
  }
}
