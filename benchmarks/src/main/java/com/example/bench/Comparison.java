package com.example.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;

/** Measures two contenders in turns, so that the machine's moods fall on both. */
record Comparison(String work, String unit, String target, int warmUps, int rounds) {
  static final Path LOG = Path.of("target", "bench.log");

  /** Every round's figures, those of the warm-up too, which show whether that was long enough. */
  static final Path ROUNDS = Path.of("target", "rounds.log");

  /** Says whether to measure only one round, after hardly any warm-up. */
  static boolean quick() {
    return Boolean.getBoolean("bench.quick");
  }

  void run(Callable<Double> ours, Callable<Double> baseline) throws Exception {
    List<Double> mine = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    List<Double> ratios = new ArrayList<>();
    for (int round = quick() ? 0 : -warmUps; round < (quick() ? 1 : rounds); round++) {
      boolean oursFirst = round % 2 == 0;
      emptyLog();
      double first = (oursFirst ? ours : baseline).call();
      emptyLog();
      double second = (oursFirst ? baseline : ours).call();
      double our = oursFirst ? first : second;
      double their = oursFirst ? second : first;
      Files.writeString(
          ROUNDS,
          String.format(Locale.ROOT, "%s\t%d\t%.2f\t%.2f%n", work, round, our, their),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
      if (round >= 0) {
        mine.add(our);
        theirs.add(their);
        ratios.add(our / their);
      }
    }
    row(work, spread(mine, unit), spread(theirs, unit), spread(ratios, "x"), target);
  }

  static void row(String... cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  /** Returns the median, and the quartiles in brackets. */
  static String spread(List<Double> values, String unit) {
    List<Double> sorted = values.stream().sorted().toList();
    int last = sorted.size() - 1;
    double median = (sorted.get(last / 2) + sorted.get((last + 1) / 2)) / 2;
    String number = median >= 100 ? "%,.0f" : median >= 10 ? "%.1f" : "%.2f";
    return String.format(
        Locale.ROOT,
        number + "%s (" + number + " to " + number + ")",
        median,
        unit,
        sorted.get(last / 4),
        sorted.get(last - last / 4));
  }

  /** The peers write gigabytes. */
  static void emptyLog() throws IOException {
    Files.write(LOG, new byte[0]);
  }

  static ProcessBuilder java(String classPath, Class<?> main, String... args) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath,
                main.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command);
  }
}
