package dev.mishap.internal.work;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A request, message or command, with the log lines and problems that it has made so far. It may
 * move between threads, so it is thread-safe. A {@link Scope} makes it a thread's current work.
 */
public final class Work {
  private static final int MOST_PROBLEMS = 50;

  private final Lineage lineage;
  private @Nullable Deque<Supplier<String>> lines;
  private @Nullable List<String> problems;
  private @Nullable Throwable lastProblem;

  private Work(@Nullable Lineage parent) {
    this.lineage = new Lineage(parent);
  }

  public static @Nullable Work current() {
    return Scope.currentWork();
  }

  /** Returns the lineage of the current work, or null. */
  public static @Nullable Lineage currentLineage() {
    Work work = current();
    return work == null ? null : work.lineage;
  }

  /** Begins work that {@code parent} asked for, or else the work that is now on this thread. */
  public static Scope begin(@Nullable Lineage parent) {
    return Scope.nested(new Work(parent != null ? parent : currentLineage()));
  }

  /** Keeps a log line, to be formatted only if the work fails. */
  public synchronized void addLine(Supplier<String> line, int capacity) {
    if (lines == null) {
      lines = new ArrayDeque<>();
    }
    if (lines.size() >= capacity) {
      lines.removeFirst();
    }
    lines.addLast(line);
  }

  public synchronized List<Supplier<String>> lines() {
    return lines == null ? List.of() : List.copyOf(lines);
  }

  public synchronized @Nullable Throwable lastProblem() {
    return lastProblem;
  }

  public synchronized void addProblem(String problem, Throwable raised) {
    lastProblem = raised;
    if (problems == null) {
      problems = new ArrayList<>();
    }
    if (problems.size() < MOST_PROBLEMS && !problems.contains(problem)) {
      problems.add(problem);
    }
  }

  public synchronized List<String> problems() {
    return problems == null ? List.of() : List.copyOf(problems);
  }
}
