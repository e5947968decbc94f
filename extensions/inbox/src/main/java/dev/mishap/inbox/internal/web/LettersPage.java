package dev.mishap.inbox.internal.web;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.internal.access.Refusal;
import dev.mishap.inbox.internal.letters.Census;
import dev.mishap.inbox.internal.letters.LetterDesk;
import dev.mishap.inbox.internal.letters.LetterRun;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A bug's dead letters: how many there are, the confirmation, and the progress of a run. */
record LettersPage(LetterDesk desk, Call call, Models models) {
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  /** Returns null if this process has no queues for the bug. */
  @Nullable Model summary(Bug bug) {
    return desk.covers(bug) ? state(bug).model() : null;
  }

  Reply show(Bug bug) {
    requireQueues(bug);
    State state = state(bug);
    String confirm = call.choice("confirm", "", "replay", "discard");
    Model model =
        state
            .model()
            .view("heading", "Dead letters")
            .view("bug", models.bug(bug))
            .view("confirming", !confirm.isEmpty() && state.count() > 0)
            .view("confirmReplay", confirm.equals("replay"))
            .view("confirmDiscard", confirm.equals("discard"))
            .view("replay", models.href(bug, "/letters/replay"))
            .view("discard", models.href(bug, "/letters/discard"));
    return new Reply(200, "letters", model, null, state.busy() ? Map.of("Refresh", "1") : Map.of());
  }

  Reply start(Bug bug, boolean replay) throws SQLException {
    requireQueues(bug);
    if (!call.fields("confirm").contains("true")) {
      throw new Refusal(400, "This cannot be undone, so the body must have \"confirm\": true.");
    }
    // A slip in naming the limit must not take letters that the caller has never seen.
    if (call.isApi()
        && !List.of("confirm", "upTo", "application").containsAll(call.body().keySet())) {
      throw new Refusal(400, "The body may have only confirm, upTo and application.");
    }
    String upTo = call.field("upTo").toLowerCase(Locale.ROOT);
    if (!upTo.matches("[0-9a-f-]{36}") && !(upTo.isEmpty() && !call.body().containsKey("upTo"))) {
      throw new Refusal(
          400, "upTo must be an incident's id. If you were given null, there were no letters.");
    }
    State state = state(bug);
    if (state.none()) {
      throw new Refusal(409, "None of this bug's dead letters is waiting.");
    }
    if (!desk.start(bug, replay, upTo, state.count(), call.who())) {
      throw new Refusal(
          409, "Another replay or discard is under way. Try again when it has ended.");
    }
    return Reply.seeOther(
        models.href(bug, "/letters"),
        202,
        new Model().data("run", desk.run(bug).map(LetterRun::describe).orElse(null)));
  }

  /**
   * What is known of a bug's letters.
   *
   * @param busy whether a run or a count is under way, so that the count is not known
   * @param unread whether a queue could not be read
   */
  private record State(Model model, boolean busy, long count, boolean unread) {
    boolean none() {
      return !busy && count == 0 && !unread;
    }
  }

  private State state(Bug bug) {
    Optional<LetterRun> run = desk.run(bug);
    Map<String, Object> progress = run.map(LetterRun::describe).orElse(null);
    boolean running = progress != null && Boolean.TRUE.equals(progress.get("running"));
    Census census = running ? null : desk.census(PATIENCE).orElse(null);
    Map<String, Long> counts = census == null ? Map.of() : census.counts(bug);
    long count = counts.values().stream().mapToLong(Long::longValue).sum();
    Map<String, String> errors = census == null ? Map.of() : census.errors();
    Model model =
        new Model()
            .data("count", census == null ? null : count)
            .data("upTo", census == null ? null : census.newest(bug).orElse(null))
            .data(
                "queues",
                counts.entrySet().stream()
                    .map(it -> new Model().data("queue", it.getKey()).data("count", it.getValue()))
                    .toList())
            .data(
                "errors",
                errors.entrySet().stream()
                    .map(it -> new Model().data("queue", it.getKey()).data("reason", it.getValue()))
                    .toList())
            .data("run", progress)
            .view("replaying", progress != null && "replay".equals(progress.get("action")))
            .view(
                "since",
                progress == null
                    ? null
                    : models.time(Instant.parse(String.valueOf(progress.get("started")))))
            .view("busy", running)
            .view("counting", census == null && !running)
            .view("some", count > 0)
            .view("none", census != null && count == 0 && errors.isEmpty())
            .view("amount", Models.count(count, "dead letter"))
            .view("href", models.href(bug, "/letters"));
    return new State(model, census == null, count, !errors.isEmpty());
  }

  private void requireQueues(Bug bug) {
    if (!desk.covers(bug)) {
      throw new Refusal(
          404,
          "This process has not been given the dead-letter queues of " + bug.application() + ".");
    }
  }
}
