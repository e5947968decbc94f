package com.example.bench;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.inbox.BugQuery;
import dev.mishap.testing.SetClock;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;

/** How the inbox's queries, its disk and its heap grow from one million incidents to ten. */
final class InboxSizeRows {
  private static final int MILLION = 1_000_000;
  private static final Duration FILLED = Duration.ofDays(20);

  private InboxSizeRows() {}

  static void run() throws Exception {
    for (String kind : InboxDatabases.KINDS) {
      try (InboxDatabases databases = new InboxDatabases();
          Filled small = new Filled(databases.create(kind), MILLION);
          Filled large = new Filled(databases.create(kind), 10 * MILLION)) {
        String on = " on " + kind;
        Comparison.row("Heap after 1, 5 and 10 million" + on, large.heap + " MiB", "", "", "flat");
        Comparison.row(
            "Disk for each incident" + on,
            InboxDatabases.bytes(large.url) / (10 * MILLION) + " bytes",
            "",
            "",
            "");
        compare(on, large, small);

        // The older half expires, and the ids that are looked up are from the newer.
        large.clock.advance(Duration.ofDays(20));
        long before = large.rowBytes();
        large.load.fail(0);
        Thread.sleep(2_000);
        compare(on + ", while pruning", large, small);
        long during = large.rowBytes();
        Thread.sleep(2_000);
        if (!(before > during && during > large.rowBytes())) {
          throw new IllegalStateException("The pruning did not last through the measurement");
        }
      }
    }
  }

  private static void compare(String where, Filled large, Filled small) throws Exception {
    new Comparison("Look-up by id in 10 million rows against 1" + where, " us", "2x", 3, 11)
        .run(large::lookUp, small::lookUp);
    new Comparison("List of bugs, for the same", " us", "2x", 3, 11).run(large::list, small::list);
  }

  /** A database that the inbox itself has filled, with incidents that are spread over 20 days. */
  private static final class Filled implements AutoCloseable {
    /** Long enough to take in both a pruning's work and its pause. */
    private static final long ROUND_NANOS = 500_000_000;

    private static final int KNOWN_IDS = 100_000;

    final String url;
    final SetClock clock = new SetClock(Instant.now());
    final InboxLoad load;
    final String heap;
    private final long[] ids = new long[2 * KNOWN_IDS];
    private final Random random = new Random(7);

    Filled(String url, int rows) throws Exception {
      this.url = url;
      this.load =
          InboxLoad.start(
              url,
              Mishap.builder()
                  .clock(clock)
                  .withoutBuiltIn(Stage.REPORT)
                  .set("mishap.exit.deadline", "10m")
                  .set("mishap.inbox.max-size", "100GiB"));
      List<String> heaps = new ArrayList<>();
      int known = 0;
      for (int i = 1; i <= rows; i++) {
        clock.advance(FILLED.dividedBy(rows));
        String id = load.fail(i);
        if (i > rows * 0.6 && i % (rows / KNOWN_IDS * 4 / 10) == 0 && known < ids.length) {
          UUID uuid = UUID.fromString(id);
          ids[known++] = uuid.getMostSignificantBits();
          ids[known++] = uuid.getLeastSignificantBits();
        }
        if (i % 10_000 == 0) {
          load.mishap().flush();
        }
        if (i == MILLION || i % (5 * MILLION) == 0) {
          System.gc();
          long used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
          heaps.add(String.format(Locale.ROOT, "%.1f", used / 1048576.0));
        }
      }
      this.heap = String.join(", ", heaps);
      long stored = InboxDatabases.number(url, "SELECT COUNT(*) FROM mishap_incident");
      if (stored != rows) {
        throw new IllegalStateException("Only " + stored + " of " + rows + " rows were stored");
      }
    }

    long rowBytes() throws Exception {
      return InboxDatabases.number(url, "SELECT SUM(row_bytes) FROM mishap_bug");
    }

    double lookUp() {
      return microseconds(
          () -> {
            int at = 2 * random.nextInt(KNOWN_IDS);
            return load.inbox().incident(new UUID(ids[at], ids[at + 1]).toString()).orElseThrow();
          });
    }

    double list() {
      return microseconds(() -> load.inbox().bugs(BugQuery.all().mostFrequentFirst()).get(99));
    }

    private static double microseconds(Supplier<?> query) {
      long start = System.nanoTime();
      int calls = 0;
      for (; System.nanoTime() - start < ROUND_NANOS; calls++) {
        requireNonNull(query.get());
      }
      return (System.nanoTime() - start) / 1e3 / calls;
    }

    @Override
    public void close() {
      load.close();
    }
  }
}
