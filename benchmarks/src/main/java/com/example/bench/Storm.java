package com.example.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.FutureTask;

/**
 * What a storm of 500s on a {@link BootApp} left behind.
 *
 * @param failures how often the controller threw, by its own count
 * @param entries the log's entries that have the exception's message
 * @param traces the traces in the log that show the controller
 * @param answers the bodies of some answers, spread over the storm
 */
record Storm(long failures, long entries, long traces, List<String> answers) {
  private static final int SECONDS = 5;
  private static final int LEAST_ANSWERS = 200;

  static Storm on(Route route) throws Exception {
    settle();
    Comparison.emptyLog();
    long before = countFailures(route.server());
    List<String> answers = new ArrayList<>();
    while (answers.size() < (Comparison.quick() ? 1 : LEAST_ANSWERS)) {
      FutureTask<Double> load = new FutureTask<>(() -> route.load(SECONDS));
      new Thread(load).start();
      while (!load.isDone()) {
        answers.add(route.check());
        Thread.sleep(5);
      }
      load.get();
    }
    settle();
    long entries = 0;
    long traces = 0;
    try (BufferedReader log = Files.newBufferedReader(Comparison.LOG)) {
      for (String line; (line = log.readLine()) != null; ) {
        if (line.startsWith("\tat com.example.bench.BootApp.fail(")) {
          traces++;
        } else if (line.contains("Cannot load order 7") && Character.isDigit(line.charAt(0))) {
          entries++; // Only an entry's first line starts with the date.
        }
      }
    }
    return new Storm(countFailures(route.server()) - before, entries, traces, answers);
  }

  void printLogged(String side) {
    Comparison.row(
        "Failures of a storm that are in the log, with " + side,
        share(entries, failures) + String.format(Locale.ROOT, ", %,d with a trace", traces),
        "",
        "",
        "");
  }

  void print(String work, long found, String target) {
    Comparison.row(work, share(found, failures), "", "", target);
  }

  static String share(long part, long whole) {
    return String.format(Locale.ROOT, "%,d of %,d (%.1f%%)", part, whole, 100.0 * part / whole);
  }

  /** Requests outlive wrk for a moment, and the inbox and Sentry write in the background. */
  private static void settle() throws InterruptedException {
    Thread.sleep(1_500);
  }

  private static long countFailures(Server server) throws IOException, InterruptedException {
    return Long.parseLong(server.route("/failures", 200, "").check());
  }
}
