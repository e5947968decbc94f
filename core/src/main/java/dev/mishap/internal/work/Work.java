package dev.mishap.internal.work;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The unit of work on this thread. It is static because a log appender, which the logging back end
 * creates, has no other way to find it.
 */
public final class Work {
  private static final ThreadLocal<@Nullable Work> CURRENT = new ThreadLocal<>();
  private static final int MOST_PROBLEMS = 50;

  private final @Nullable Work outer;
  private final Lineage lineage;
  private @Nullable Deque<Supplier<String>> lines;
  private @Nullable List<String> problems;
  private @Nullable Throwable lastProblem;

  private Work(@Nullable Work outer, @Nullable Lineage parent) {
    this.outer = outer;
    this.lineage = new Lineage(parent);
  }

  public static @Nullable Work current() {
    return CURRENT.get();
  }

  /** Returns the lineage of the current work, or null. */
  public static @Nullable Lineage currentLineage() {
    Work work = current();
    return work == null ? null : work.lineage;
  }

  /** Begins work that {@code parent} asked for, or else the work that is now on this thread. */
  public static Work begin(@Nullable Lineage parent) {
    Work outer = CURRENT.get();
    Work work = new Work(outer, parent != null || outer == null ? parent : outer.lineage);
    CURRENT.set(work);
    return work;
  }

  /**
   * Also ends any work that was begun inside this one and left open. That would stay on a pool's
   * thread for good, and keep the classes of an undeployed application loaded.
   */
  public void end() {
    for (Work open = CURRENT.get(); open != null; open = open.outer) {
      if (open == this) {
        CURRENT.set(outer);
        return;
      }
    }
  }

  /** Keeps a log line, to be formatted only if the work fails. */
  public void addLine(Supplier<String> line, int capacity) {
    if (lines == null) {
      lines = new ArrayDeque<>();
    }
    if (lines.size() >= capacity) {
      lines.removeFirst();
    }
    lines.addLast(line);
  }

  public List<Supplier<String>> lines() {
    return lines == null ? List.of() : List.copyOf(lines);
  }

  public @Nullable Throwable lastProblem() {
    return lastProblem;
  }

  public void addProblem(String problem, Throwable raised) {
    lastProblem = raised;
    if (problems == null) {
      problems = new ArrayList<>();
    }
    if (problems.size() < MOST_PROBLEMS && !problems.contains(problem)) {
      problems.add(problem);
    }
  }

  public List<String> problems() {
    return problems == null ? List.of() : List.copyOf(problems);
  }
}
