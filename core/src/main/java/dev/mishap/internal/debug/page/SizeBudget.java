package dev.mishap.internal.debug.page;

import dev.mishap.internal.text.Text;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** How much of each list and text a page shows. It shrinks until the page fits its limit. */
record SizeBudget(int items) {
  static final SizeBudget FULL = new SizeBudget(1024);

  SizeBudget smaller() {
    return new SizeBudget(items / 4);
  }

  String cut(String text) {
    return Text.cut(text, Math.max(60, items * 32));
  }

  /** A command is never cut, since a shell would wait for the end of its quote, or run the part. */
  String command(String command) {
    return cut(command).equals(command)
        ? command
        : "# The command is left out, to keep the page small.";
  }

  /** Returns the first items, and then a mark if there are more. */
  <T> List<T> first(List<T> all, Function<String, T> mark) {
    return all.size() <= items
        ? all
        : Stream.concat(
                all.stream().limit(items),
                Stream.of(mark.apply((all.size() - items) + " more omitted")))
            .toList();
  }
}
