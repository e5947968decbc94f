package dev.mishap.inbox;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a bug's history.
 *
 * @param bug the bug as it is now, and not as it was then
 * @param release the release in which it appeared or regressed; null for a person's change
 * @param incidentId the incident with which it did; null for a person's change
 * @param by who changed its state; null for an incident's event, or once that user is erased
 */
public record BugEvent(
    Kind kind,
    Instant time,
    Bug bug,
    @Nullable String release,
    @Nullable String incidentId,
    @Nullable String by) {

  /** What happened. */
  public enum Kind {
    /** It had its first incident at ERROR. */
    NEW,
    /** It came back after it was resolved. */
    REGRESSED,
    /** Somebody resolved it. */
    RESOLVED,
    /** Somebody muted it. */
    MUTED,
    /** Somebody reopened it. */
    REOPENED,
    /** Somebody began to replay its dead letters. */
    LETTERS_REPLAYED,
    /** Somebody began to discard its dead letters. */
    LETTERS_DISCARDED
  }
}
