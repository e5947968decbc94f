package com.example.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** The same programs with the agent and without it. */
final class AgentRows {
  /** The JIT's choices differ from one JVM to the next by more than the target allows. */
  private static final int JVMS = 7;

  private static final String LIBRARIES = "=com.example,com.fasterxml";

  private AgentRows() {}

  static void run() throws Exception {
    work("Agent: parsing rows into a report, no exception", "at most 1.05x", "report", 24, 24);
    work("Agent: a recursive sort, no exception", "at most 1.05x", "sort", 12, 24);
    work(
        "Agent: small methods and short-lived objects, no exception",
        "at most 1.05x",
        "orders",
        20,
        24);
    work("Agent: Jackson transformed, reading and writing JSON", "at most 1.05x", "json", 90, 24);
    work("Agent: an exception caught three frames up, in a loop", "", "loop", 16, 8);
    work("Agent: the same with its values recorded, 20 ms apart", "", "rare", 4, 2);
    new Comparison("Agent: start of a program that prints a line", " ms", "", 2, 20)
        .run(() -> start(List.of(agent())), () -> start(List.of()));
    new Comparison("Agent: start of a program with Jackson transformed", " ms", "", 2, 10)
        .run(() -> start(List.of(agent() + LIBRARIES), "json"), () -> start(List.of(), "json"));
  }

  private static void work(String row, String target, String name, int warmUps, int rounds)
      throws Exception {
    Deque<Worker> with = new ArrayDeque<>();
    Deque<Worker> without = new ArrayDeque<>();
    try {
      for (int i = 0; i < JVMS; i++) {
        with.add(new Worker(List.of(agent() + (name.equals("json") ? LIBRARIES : "")), name));
        without.add(new Worker(List.of(), name));
      }
      new Comparison(row, " us", target, warmUps * JVMS, rounds * JVMS)
          .run(() -> next(with).measure(), () -> next(without).measure());
    } finally {
      Stream.concat(with.stream(), without.stream()).forEach(Worker::close);
    }
  }

  private static Worker next(Deque<Worker> workers) {
    workers.addLast(workers.removeFirst());
    return workers.getLast();
  }

  private static double start(List<String> options, String... args) throws Exception {
    ProcessBuilder command = command(options, args).redirectOutput(Comparison.LOG.toFile());
    long start = System.nanoTime();
    Process process = command.start();
    process.getOutputStream().close();
    if (process.waitFor() != 0) {
      throw new IllegalStateException("The program failed");
    }
    return (System.nanoTime() - start) / 1e6;
  }

  private static ProcessBuilder command(List<String> options, String... args) throws IOException {
    String classPath = "target/classes" + File.pathSeparator + ClassPaths.only("jackson-[a-z]+-2");
    ProcessBuilder command =
        Comparison.java(classPath, AgentWork.class, args)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    command.command().addAll(1, options);
    return command;
  }

  private static String agent() throws IOException {
    return "-javaagent:" + ClassPaths.only("mishap-agent");
  }

  private static final class Worker implements AutoCloseable {
    private final Process process;
    private final BufferedReader answers;
    private final PrintStream requests;

    Worker(List<String> options, String name) throws IOException {
      ProcessBuilder command = command(options, name);
      // A heap that is still growing makes some rounds ten times slower.
      command.command().addAll(1, List.of("-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch"));
      process = command.start();
      answers = process.inputReader(UTF_8);
      requests = new PrintStream(process.getOutputStream(), true, UTF_8);
      answers.readLine();
    }

    double measure() throws IOException {
      requests.println();
      return Double.parseDouble(requireNonNull(answers.readLine()));
    }

    @Override
    public void close() {
      process.destroyForcibly().onExit().join();
    }
  }
}
