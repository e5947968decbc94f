package com.example.bench;

import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Makes failures of a given size. */
final class Failures {
  private Failures() {}

  /** Calls the supplier when the stack has this many frames. */
  static <T> T atDepth(int frames, Supplier<T> make) {
    return descend(frames - new Throwable().getStackTrace().length - 3, make);
  }

  static RuntimeException withCause() {
    return new IllegalStateException("Cannot load order 7", new IOException("Connection reset"));
  }

  /** Frames that are all different, so that none fold, and whose source can be found. */
  static <T extends Throwable> T withFrames(T thrown, int count) {
    List<String> classes = List.of("JettyApp", "KafkaRows", "HandleBenchmark", "GrowthRows");
    thrown.setStackTrace(
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new StackTraceElement(
                        "com.example.bench." + classes.get(i % 4),
                        "step" + i,
                        classes.get(i % 4) + ".java",
                        20 + i % 50))
            .toArray(StackTraceElement[]::new));
    return thrown;
  }

  private static <T> T descend(int left, Supplier<T> make) {
    return left <= 0 ? make.get() : descend(left - 1, make);
  }
}
