package dev.mishap.inbox;

import java.time.Instant;

/**
 * How often one bug has occurred in one release.
 *
 * @param release the application's version, or empty if it had none
 */
public record ReleaseCount(String release, long count, Instant firstSeen, Instant lastSeen) {}
