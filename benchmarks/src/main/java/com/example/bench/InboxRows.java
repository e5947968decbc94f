package com.example.bench;

import dev.mishap.Mishap;
import dev.mishap.cli.MishapCli;
import dev.mishap.inbox.Inbox;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** What the inbox costs a server, and what it keeps of a storm. */
final class InboxRows {
  private static final int RATE = 2_000;
  private static final int SECONDS = 60;

  private InboxRows() {}

  static void storms() throws Exception {
    new Comparison("Command that succeeds with the inbox, against none", " ms", "", 3, 30)
        .run(() -> timeCommand("inbox"), () -> timeCommand("none"));
    try (InboxDatabases databases = new InboxDatabases()) {
      InboxPageRows.run(databases.create("SQLite"));
      for (String kind : InboxDatabases.KINDS) {
        onJetty(kind, databases.create(kind));
        sustained(kind, databases.create(kind));
      }
    }
  }

  private static double timeCommand(String inbox) throws Exception {
    String jars =
        "classes|mishap-(core|cli|inbox|worker)|sqlite|slf4j-api|jmustache|jackson-[a-z]+-2";
    long start = System.nanoTime();
    if (Comparison.java(ClassPaths.only(jars), Command.class, inbox).inheritIO().start().waitFor()
        != 0) {
      throw new IllegalStateException("The command failed");
    }
    return (System.nanoTime() - start) / 1e6;
  }

  static final class Command {
    private Command() {}

    public static void main(String[] args) {
      Mishap.Builder builder = Mishap.builder();
      if (args[0].equals("inbox")) {
        Inbox.create().addTo(builder);
      }
      MishapCli.of(builder.build()).run(() -> {});
    }
  }

  private static void onJetty(String kind, String url) throws Exception {
    try (Server server = new Server(ClassPaths.OWN, JettyApp.class, url)) {
      Route with = server.route("/inbox/fail", 500, Route.INCIDENT);
      Route without = server.route("/mishap/fail", 500, Route.INCIDENT);
      Route.warm(10, with, without);
      if (kind.equals("SQLite")) {
        new Comparison("Successful request with the inbox, against none", "/s", "0.98x", 8, 30)
            .run(
                server.route("/inbox/ok", 200, Bodies.OK)::load,
                server.route("/mishap/ok", 200, Bodies.OK)::load);
      }
      // Each round is long beside a batch, and the last batch is written before the baseline runs.
      List<Double> kept = new ArrayList<>();
      new Comparison("Storm with the inbox on " + kind + ", against none", "/s", "0.85x", 2, 12)
          .run(
              () -> {
                long start = System.currentTimeMillis();
                long before = InboxDatabases.number(url, "SELECT SUM(total) FROM mishap_bug");
                double rate = with.load(4);
                Thread.sleep(1_500);
                long counted = InboxDatabases.number(url, "SELECT SUM(total) FROM mishap_bug");
                kept.add(100.0 * InboxDatabases.rowsSince(url, start) / (counted - before));
                return rate;
              },
              () -> without.load(4));
      Comparison.row("Ids that were kept of that storm", Comparison.spread(kept, "%"), "", "", "");
    }
  }

  /** Two instances share the rate. A third asks how long an id takes to reach the database. */
  private static void sustained(String kind, String url) throws Exception {
    List<Double> delays = Collections.synchronizedList(new ArrayList<>());
    try (InboxLoad reader = InboxLoad.start(url, Mishap.builder());
        InboxLoad one = InboxLoad.start(url, Mishap.builder());
        InboxLoad other = InboxLoad.start(url, Mishap.builder())) {
      List<Thread> watchers = new ArrayList<>();
      long start = System.nanoTime();
      for (long i = 0; i < (long) RATE * SECONDS; i++) {
        LockSupport.parkNanos(start + TimeUnit.SECONDS.toNanos(i) / RATE - System.nanoTime());
        String id = (i / 2 % 2 == 0 ? one : other).fail(i);
        if (i % 499 == 0) {
          long failed = System.nanoTime();
          Thread watcher = new Thread(() -> delays.add(delay(reader.inbox(), id, failed)));
          watcher.start();
          watchers.add(watcher);
        }
      }
      for (Thread watcher : watchers) {
        watcher.join();
      }
    }
    Comparison.row(
        "A minute at 2,000 a second from two instances, on " + kind,
        String.format(
            Locale.ROOT,
            "%,d counted and %,d rows of %,d",
            InboxDatabases.number(url, "SELECT SUM(total) FROM mishap_bug"),
            InboxDatabases.number(url, "SELECT COUNT(*) FROM mishap_incident"),
            RATE * SECONDS),
        "",
        "",
        "all");
    Comparison.row(
        "Time until one of those is stored",
        Comparison.spread(delays, " ms")
            + String.format(Locale.ROOT, ", at most %,.0f", Collections.max(delays)),
        "",
        "",
        "at most 1,000 ms");
  }

  private static double delay(Inbox inbox, String id, long failed) {
    while (inbox.incident(id).isEmpty() && System.nanoTime() - failed < 30e9) {
      LockSupport.parkNanos(10_000_000);
    }
    return (System.nanoTime() - failed) / 1e6;
  }
}
