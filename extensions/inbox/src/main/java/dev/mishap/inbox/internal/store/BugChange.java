package dev.mishap.inbox.internal.store;

import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.internal.backlog.SampledRow;
import dev.mishap.inbox.internal.backlog.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one batch does to one bug. */
final class BugChange {
  /** The part of a stored bug that decides what an incident means for it. */
  record Before(long id, Bug.State state, boolean announced, long resolvedAt, long resolvedId) {
    static Before ofNewBug(long id) {
      return new Before(id, Bug.State.OPEN, false, 0, 0);
    }
  }

  private final String fingerprint;
  private final Tally tally;
  private final Before before;
  private final boolean regresses;
  private final List<SampledRow> samples = new ArrayList<>();
  private long rowBytes;

  BugChange(String fingerprint, Tally tally, Before before, String release, long releaseId) {
    this.fingerprint = fingerprint;
    this.tally = tally;
    this.before = before;
    this.regresses =
        before.state() == Bug.State.RESOLVED
            && (release.isEmpty()
                ? tally.lastSeen() >= before.resolvedAt()
                : releaseId > before.resolvedId());
  }

  long id() {
    return before.id();
  }

  String fingerprint() {
    return fingerprint;
  }

  Tally tally() {
    return tally;
  }

  Bug.State state() {
    return regresses ? Bug.State.REGRESSED : before.state();
  }

  /** Whether the chance to announce it as new has passed. */
  boolean announced() {
    return before.announced() || tally.firstErrorId() != null;
  }

  /** Returns what to announce, or null. */
  BugEvent.@Nullable Kind news() {
    if (regresses) {
      return BugEvent.Kind.REGRESSED;
    }
    boolean isNew = !before.announced() && announced() && before.state() == Bug.State.OPEN;
    return isNew ? BugEvent.Kind.NEW : null;
  }

  /** Returns the incident that the news links to. */
  String incidentId() {
    if (!regresses) {
      return Objects.toString(tally.firstErrorId(), tally.lastId());
    }
    return samples.stream()
        .map(sample -> sample.row().id())
        .filter(id -> Ids.millis(Ids.bytes(id)) >= before.resolvedAt())
        .findFirst()
        .orElse(tally.lastId());
  }

  /** Returns the place of the latest sample, or null if this batch has none. */
  @Nullable String place() {
    return samples.isEmpty() ? null : samples.get(samples.size() - 1).place();
  }

  void addSample(SampledRow sample) {
    samples.add(sample);
  }

  List<SampledRow> samples() {
    return samples;
  }

  void addRowBytes(int bytes) {
    rowBytes += bytes;
  }

  long rowBytes() {
    return rowBytes;
  }
}
