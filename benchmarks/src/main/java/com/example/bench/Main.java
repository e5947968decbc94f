package com.example.bench;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.util.ArrayList;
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
    groups.put("jetty", JettyRows::run);
    groups.put("boot", BootRows::run);
    groups.put("sentry", SentryRows::run);
    groups.put("mvc", PortRows::mvc);
    groups.put("webflux", PortRows::webFlux);
    groups.put("jersey", PortRows::jersey);
    groups.put("httpserver", PortRows::httpServer);
    groups.put("vertx", PortRows::vertx);
    groups.put("grpc", GrpcRows::run);
    groups.put("kafka", KafkaRows::run);
    groups.put("inbox", InboxRows::storms);
    groups.put("inbox-size", InboxSizeRows::run);
    groups.put("agent", AgentRows::run);
    groups.put("scale", GrowthRows::scale);
    groups.put("large", GrowthRows::large);
    groups.put("heap", GrowthRows::heap);
    List<String> chosen = new ArrayList<>(List.of(args));
    System.setProperty("bench.quick", "" + chosen.remove("--quick"));
    if (chosen.isEmpty()) {
      chosen.addAll(groups.keySet());
    }
    if (!groups.keySet().containsAll(chosen)) {
      throw new IllegalArgumentException("Choose among " + groups.keySet());
    }
    Files.deleteIfExists(Comparison.ROUNDS);
    System.out.println("| Work | Mishap | Baseline | Ratio | Target |\n|---|---|---|---|---|");
    for (String name : chosen) {
      requireNonNull(groups.get(name)).run();
    }
    Comparison.emptyLog();
    System.exit(0);
  }
}
