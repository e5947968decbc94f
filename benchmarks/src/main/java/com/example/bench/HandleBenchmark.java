package com.example.bench;

import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The cost of one call. Each gets a fresh exception, whose making is not timed. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class HandleBenchmark {
  private final Logger log = LoggerFactory.getLogger("shop");
  private final Mishap mishap =
      Mishap.builder()
          .on(
              NoSuchElementException.class,
              rule -> rule.status(404).code("ORDER.NOT_FOUND").exposeMessage().log(false))
          .build();
  private final Channel request = Channel.of(Channel.Kind.HTTP, "GET /orders/7");

  /** A 100-frame failure with a cause. */
  @State(Scope.Thread)
  public static class Unexpected {
    Throwable thrown = new Throwable();

    @Setup(Level.Invocation)
    public void make() {
      thrown = Failures.atDepth(100, Failures::withCause);
    }
  }

  /** A 100-frame failure that a rule knows. */
  @State(Scope.Thread)
  public static class Expected {
    Throwable thrown = new Throwable();

    @Setup(Level.Invocation)
    public void make() {
      thrown = Failures.atDepth(100, () -> new NoSuchElementException("There is no order 7"));
    }
  }

  @Setup(Level.Iteration)
  public void emptyLog() throws IOException {
    Comparison.emptyLog();
  }

  @Benchmark
  public void logback(Unexpected failure) {
    log.error("Request failed", failure.thrown);
  }

  @Benchmark
  public Outcome repeated(Unexpected failure) {
    return mishap.handle(failure.thrown, request);
  }

  @Benchmark
  public Outcome expected(Expected failure) {
    return mishap.handle(failure.thrown, request);
  }

  static void rows() throws Exception {
    new Comparison(
            "`handle` of a repeated 100-frame failure, against `log.error`",
            " us",
            "at most 0.6x",
            0,
            5)
        .run(() -> fork("repeated"), () -> fork("logback"));
    new Comparison("`handle` of an unlogged 404, against `log.error`", " us", "at most 0.1x", 0, 3)
        .run(() -> fork("expected"), () -> fork("logback"));
    Mishap debug = Mishap.builder().debug(true).build();
    List<Double> millis = new ArrayList<>();
    for (int i = -500; i < 300; i++) {
      Throwable thrown = Failures.withFrames(new IllegalStateException("Cannot load order 7"), 100);
      long start = System.nanoTime();
      String page =
          debug.handle(thrown, Channel.of(Channel.Kind.HTTP, "GET /", Format.HTML)).body();
      if (i >= 0) {
        millis.add((System.nanoTime() - start) / 1e6);
      }
      if (page.split("<mark", -1).length < 90) {
        throw new IllegalStateException("The page has no source to speak of");
      }
    }
    Comparison.row(
        "Debug page, 100 frames with source",
        Comparison.spread(millis, " ms"),
        "",
        "",
        "under 20 ms");
  }

  private static double fork(String method) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include("HandleBenchmark." + method)
                .forks(1)
                .warmupIterations(5)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(2)
                .measurementTime(TimeValue.seconds(1))
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getScore();
  }
}
