package com.example.bench;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the chosen groups of rows, and prints a Markdown table. */
public final class Main {
  private interface Group {
    void run() throws Exception;
  }

  private Main() {}

  public static void main(String[] args) throws Exception {
    Map<String, Group> groups = new LinkedHashMap<>();
    groups.put("handle", HandleBenchmark::rows);
    groups.put("cli", CliRows::run);
    groups.put("jetty", HttpRows::jetty);
    groups.put("boot", HttpRows::boot);
    groups.put("webflux", HttpRows::webFlux);
    groups.put("grpc", GrpcRows::run);
    groups.put("kafka", KafkaRows::run);
    groups.put("inbox", InboxRows::storms);
    groups.put("inbox-size", InboxSizeRows::run);
    groups.put("agent", AgentRows::run);
    groups.put("scale", GrowthRows::scale);
    groups.put("large", GrowthRows::large);
    groups.put("heap", GrowthRows::heap);
    List<String> chosen = args.length == 0 ? List.copyOf(groups.keySet()) : List.of(args);
    if (!groups.keySet().containsAll(chosen)) {
      throw new IllegalArgumentException("Choose among " + groups.keySet());
    }
    System.out.println("| Work | Mishap | Baseline | Ratio | Target |\n|---|---|---|---|---|");
    for (String name : chosen) {
      requireNonNull(groups.get(name)).run();
    }
    Comparison.emptyLog();
    System.exit(0);
  }
}
