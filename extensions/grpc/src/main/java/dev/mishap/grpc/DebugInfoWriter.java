package dev.mishap.grpc;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Hint;
import java.util.List;

/** Writes a google.rpc.DebugInfo. A long trace gives up frames before it gives up causes. */
final class DebugInfoWriter {
  private static final int LONGEST_LINE = 300;

  private DebugInfoWriter() {}

  static ProtoMessage write(Failure failure, List<Hint> hints, int room) {
    StringBuilder detail = new StringBuilder(failure.type());
    if (failure.message() != null) {
      detail.append(": ").append(cut(failure.message(), room / 24));
    }
    hints.forEach(hint -> detail.append("\nhint: ").append(hint));
    // A character is at most four bytes, so the trace keeps two thirds of the room.
    ProtoMessage info = new ProtoMessage().text(2, cut(detail.toString(), room / 12));

    List<String> lines = failure.trace().lines().toList();
    int left = room - info.size();
    int frames = 64;
    while (frames > 1 && entries(lines, frames, Integer.MAX_VALUE).size() > left) {
      frames = frames * 3 / 4;
    }
    return info.append(entries(lines, frames, left));
  }

  /** Keeps the first so many lines below each throwable's own. */
  private static ProtoMessage entries(List<String> lines, int frames, int room) {
    ProtoMessage entries = new ProtoMessage();
    int below = 0;
    for (String line : lines) {
      String text = line.strip();
      below = text.startsWith("Caused by: ") || text.startsWith("Suppressed: ") ? 0 : below + 1;
      if (below <= frames + 2) {
        ProtoMessage entry =
            new ProtoMessage().text(1, below == frames + 2 ? "..." : cut(text, LONGEST_LINE));
        if (entries.size() + entry.size() > room) {
          break;
        }
        entries.append(entry);
      }
    }
    return entries;
  }

  private static String cut(String text, int characters) {
    int most = Math.max(0, characters);
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most)) + "...";
  }
}
