package dev.mishap.inbox.internal.letters;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.StoredIncident;
import dev.mishap.worker.DeadLetterQueue;
import dev.mishap.worker.Letter;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** How many letters each bug had in each queue at one time. It keeps none of the letters. */
public final class Census {
  /** Letters that come from one bug of one application. Kafka's groups share a topic's letters. */
  private record Kind(String fingerprint, String group) {
    static Kind of(Letter<?> letter) {
      return new Kind(letter.fingerprint(), letter.origin().getOrDefault("group", ""));
    }
  }

  private final Map<String, Map<Kind, Long>> counts = new TreeMap<>();
  private final Map<String, String> errors = new TreeMap<>();
  private final Map<Kind, String> newest = new HashMap<>();
  private final Map<Kind, StoredIncident> stored = new HashMap<>();

  Census(Map<String, DeadLetterQueue<?>> queues, Inbox inbox) {
    queues.forEach(this::count);
    newest.forEach((kind, id) -> inbox.incident(id).ifPresent(found -> stored.put(kind, found)));
  }

  private void count(String name, DeadLetterQueue<?> queue) {
    Map<Kind, Long> own = new HashMap<>();
    try {
      // Unlike letters(), this holds no payloads in memory. It chooses none, and so sends none.
      queue.resend(
          letter -> {
            Kind kind = Kind.of(letter);
            own.merge(kind, 1L, Long::sum);
            newest.merge(kind, letter.failure().incident(), (a, b) -> a.compareTo(b) > 0 ? a : b);
            return false;
          });
      counts.put(name, own);
    } catch (IOException | RuntimeException e) {
      errors.put(name, Objects.toString(e.getMessage(), e.toString()));
    }
  }

  /** Returns the number of a bug's letters in each queue that has some. */
  public Map<String, Long> counts(Bug bug) {
    Map<String, Long> byQueue = new TreeMap<>();
    counts.forEach(
        (queue, kinds) ->
            kinds.forEach(
                (kind, count) -> {
                  if (isOf(bug, kind)) {
                    byQueue.merge(queue, count, Long::sum);
                  }
                }));
    return byQueue;
  }

  /** Returns why queues could not be read, by their names. */
  public Map<String, String> errors() {
    return errors;
  }

  /** Returns the incident's id of the bug's newest letter. */
  public Optional<String> newest(Bug bug) {
    return newest.entrySet().stream()
        .filter(entry -> isOf(bug, entry.getKey()))
        .map(Map.Entry::getValue)
        .max(String::compareTo);
  }

  boolean isOf(Bug bug, Letter<?> letter) {
    return isOf(bug, Kind.of(letter));
  }

  /**
   * A letter's own fingerprint differs from its bug's if the listener logged the exception, and
   * then threw it on inside another. So the stored incident has a say too.
   */
  private boolean isOf(Bug bug, Kind kind) {
    StoredIncident incident = kind.fingerprint().isEmpty() ? null : stored.get(kind);
    if (incident != null && !incident.application().equals(bug.application())) {
      return false;
    }
    return kind.fingerprint().equals(bug.fingerprint())
        || (incident != null && incident.fingerprint().equals(bug.fingerprint()));
  }
}
