package dev.mishap.internal.page;

import dev.mishap.internal.text.Text;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** How much of each list and text a page shows. It shrinks until the page fits its limit. */
record Allowance(int items) {
  static final Allowance FULL = new Allowance(1024);

  Allowance smaller() {
    return new Allowance(items / 4);
  }

  String cut(String text) {
    return Text.cut(text, Math.max(60, items * 32));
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
