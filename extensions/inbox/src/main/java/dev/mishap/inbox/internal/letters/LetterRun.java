package dev.mishap.inbox.internal.letters;

import dev.mishap.worker.DeadLetterQueue;
import dev.mishap.worker.Letter;
import dev.mishap.worker.Replay;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One replay or discard of a bug's letters, which other threads may watch. */
public final class LetterRun {
  private static final int MOST_REASONS = 100;

  /**
   * Says why letters are still there.
   *
   * @param incident the id of the letter's incident, or null if the reason is that of several
   */
  private record Left(String queue, @Nullable String incident, String reason) {}

  private final boolean replay;
  private final String by;
  private final Instant started;
  private final List<Left> left = new ArrayList<>();
  private long total;
  private long reached;
  private long done;
  private boolean running = true;

  LetterRun(boolean replay, String by, Instant started) {
    this.started = started;
    this.replay = replay;
    this.by = by;
  }

  synchronized void expect(long letters) {
    total = letters;
  }

  /** Takes one queue's letters. A queue that fails does not keep the next from being tried. */
  void take(String name, DeadLetterQueue<?> queue, Predicate<Letter<?>> which) {
    long before = reached();
    Predicate<Letter<?>> counting = letter -> which.test(letter) && reach();
    try {
      if (replay) {
        Replay result = queue.resend(counting);
        addDone(result.replayed());
        result.left().forEach(it -> leave(name, it.letter().incident(), it.reason()));
      } else {
        int removed = queue.discard(counting);
        addDone(removed);
        long stayed = reached() - before - removed;
        if (stayed > 0) {
          leave(name, null, stayed + " stayed, as they may be another source's. The log has each.");
        }
      }
    } catch (IOException | RuntimeException e) {
      leave(name, null, Objects.toString(e.getMessage(), e.toString()));
    }
  }

  synchronized void leave(String queue, @Nullable String incident, String reason) {
    if (left.size() < MOST_REASONS) {
      left.add(new Left(queue, incident, reason));
    }
  }

  synchronized void end() {
    running = false;
  }

  public synchronized boolean isRunning() {
    return running;
  }

  /** Returns its state now, as the API gives it. */
  public synchronized Map<String, Object> describe() {
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("action", replay ? "replay" : "discard");
    data.put("by", by);
    data.put("started", started.toString());
    data.put("running", running);
    data.put("total", running ? Math.max(total, reached) : reached);
    data.put("reached", reached);
    data.put("done", done);
    List<Map<String, @Nullable String>> reasons = new ArrayList<>();
    for (Left each : left) {
      Map<String, @Nullable String> reason = new LinkedHashMap<>();
      reason.put("queue", each.queue());
      reason.put("incident", each.incident());
      reason.put("reason", each.reason());
      reasons.add(reason);
    }
    data.put("left", reasons);
    return data;
  }

  private synchronized boolean reach() {
    reached++;
    return true;
  }

  private synchronized long reached() {
    return reached;
  }

  private synchronized void addDone(int letters) {
    done += letters;
  }
}
