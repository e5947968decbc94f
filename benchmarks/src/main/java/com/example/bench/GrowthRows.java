package com.example.bench;

import static java.util.Objects.requireNonNull;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How the cost grows with a failure's size, and the heap with their number. */
final class GrowthRows {
  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final Channel REQUEST = Channel.of(Channel.Kind.HTTP, "GET /orders/7");

  private GrowthRows() {}

  /** Every failure is logged in full, and the limits are raised so that none hides the growth. */
  static void scale() throws Exception {
    Mishap mishap =
        Mishap.builder()
            .set("mishap.storm.traces", "1000000000")
            .set("mishap.limit.frames", "2000")
            .set("mishap.limit.throwables", "200")
            .set("mishap.limit.message", "1MiB")
            .build();
    tenfold(
        mishap,
        "frames (100 to 1,000)",
        n -> Failures.withFrames(new IllegalStateException("password=x"), 100 * n));
    tenfold(
        mishap,
        "causes (10 to 100)",
        n -> {
          Throwable chain = null;
          for (int i = 0; i < 10 * n; i++) {
            chain = Failures.withFrames(new IllegalStateException("password=x", chain), 10);
          }
          return requireNonNull(chain);
        });
    tenfold(
        mishap,
        "message (10 to 100 KB)",
        n ->
            new IllegalStateException(
                "a:b@c eyJ <x> token: } Bearer k=v password=x ".repeat(220 * n)));
  }

  /** A message of 100 KB with nothing to mask, though each of its sentences mentions a secret. */
  static void large() throws Exception {
    String text = "The token service at db:5432 refused order 7 of ops@example.com. ".repeat(1540);
    Logger plain = LoggerFactory.getLogger(GrowthRows.class);
    for (String limit : List.of("8KiB", "1MiB")) {
      Mishap mishap =
          Mishap.builder()
              .set("mishap.storm.traces", "1000000000")
              .set("mishap.limit.message", limit)
              .build();
      Consumer<Throwable> ours = thrown -> mishap.handle(thrown, REQUEST);
      Consumer<Throwable> theirs = thrown -> plain.error("Failed", thrown);
      IntFunction<Throwable> make = n -> new IllegalStateException(text);
      String work =
          "100 KB message with nothing to mask and a limit of " + limit + ", against `log.error`";
      new Comparison(work, " us", "at most 1,000 us", 20, 15)
          .run(
              () -> cost(ours, make, 10, System::nanoTime),
              () -> cost(theirs, make, 10, System::nanoTime));
      new Comparison("Memory for the same", " KB", "at most 1,000 KB", 0, 3)
          .run(
              () -> cost(ours, make, 10, THREADS::getCurrentThreadAllocatedBytes),
              () -> cost(theirs, make, 10, THREADS::getCurrentThreadAllocatedBytes));
    }
  }

  private static void tenfold(Mishap mishap, String what, IntFunction<Throwable> make)
      throws Exception {
    Consumer<Throwable> handle = thrown -> mishap.handle(thrown, REQUEST);
    new Comparison("Time for ten times the " + what, " us", "about 10x at most", 8, 9)
        .run(
            () -> cost(handle, make, 10, System::nanoTime),
            () -> cost(handle, make, 1, System::nanoTime));
    new Comparison("Memory for the same", " KB", "about 10x at most", 0, 3)
        .run(
            () -> cost(handle, make, 10, THREADS::getCurrentThreadAllocatedBytes),
            () -> cost(handle, make, 1, THREADS::getCurrentThreadAllocatedBytes));
  }

  private static double cost(
      Consumer<Throwable> handle, IntFunction<Throwable> make, int size, LongSupplier meter) {
    List<Throwable> failures = Stream.generate(() -> make.apply(size)).limit(1000 / size).toList();
    long start = meter.getAsLong();
    failures.forEach(handle);
    return (meter.getAsLong() - start) / 1e3 / failures.size();
  }

  /** Ten million failures, a tenth of them with a fingerprint never seen before. */
  static void heap() throws IOException {
    Mishap mishap = Mishap.create();
    List<String> readings = new ArrayList<>();
    for (int i = 1; i <= 10_000_000; i++) {
      Throwable thrown = new IllegalStateException("Cannot load order " + i);
      thrown.setStackTrace(
          new StackTraceElement[] {
            new StackTraceElement("com.example.Shop", "load", "Shop.java", i % 10 == 0 ? i : 1)
          });
      mishap.handle(thrown, REQUEST);
      if (i % 1_000_000 == 0) {
        Comparison.emptyLog();
      }
      if (i == 1_000_000 || i % 5_000_000 == 0) {
        System.gc();
        readings.add(
            String.format(
                Locale.ROOT,
                "%.1f",
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1048576.0));
      }
    }
    Comparison.row(
        "Heap after 1, 5 and 10 million failures",
        String.join(", ", readings) + " MiB",
        "",
        "",
        "flat");
  }
}
