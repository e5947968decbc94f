package dev.mishap.inbox.internal.web;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Says why an id may not be in the inbox, from the time that it begins with. */
record MissingIncident(Inbox inbox, Instant now, Duration retention) {
  String explain(String id) {
    if (!PastedText.isMishaps(id)) {
      return "This is not an id that Mishap makes. It may be that of an order, a request or a user.";
    }
    Instant time = Instant.ofEpochMilli(Long.parseLong(id.replace("-", "").substring(0, 12), 16));
    return "This id was made at " + Models.exact(time) + ". " + reason(time);
  }

  private String reason(Instant time) {
    Duration age = Duration.between(time, now);
    if (age.compareTo(Duration.ofMinutes(-5)) < 0) {
      return "That is in the future, so its first characters may be mistyped. Search for its last six.";
    }
    if (age.compareTo(retention) > 0) {
      String kept =
          retention.toDays() > 0
              ? Models.count(retention.toDays(), "day")
              : Models.count(retention.toMinutes(), "minute");
      return "The inbox keeps incidents for "
          + kept
          + ", so it has been pruned. The log may still have it.";
    }
    if (age.compareTo(Duration.ofMinutes(1)) < 0) {
      return "That was moments ago, so it may not have been written yet. Search again.";
    }
    long bugs = inbox.count(BugQuery.all());
    List<Bug> oldest =
        inbox.bugs(BugQuery.all().newestFirst().page((int) Math.max(0, bugs - 1), 1));
    if (oldest.isEmpty() || oldest.get(0).firstSeen().isAfter(time)) {
      return "The inbox has nothing from that long ago, so it was probably set up or emptied later.";
    }
    return "The inbox has incidents from before then. This one may be mistyped, or from a service"
        + " with another inbox. It may also have been kept out of the log by a rule, dropped in a"
        + " storm or an outage, pushed out by the size cap, or deleted.";
  }
}
