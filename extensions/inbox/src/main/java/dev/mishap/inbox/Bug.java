package dev.mishap.inbox;

import dev.mishap.Channel;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The incidents of one application that share a fingerprint, as they were when this was read.
 *
 * @param type the name of the exception's class
 * @param message the short message of the latest sample, or empty if no sample is left
 * @param origin where that sample came in, such as {@code GET /orders/7}, or empty
 * @param place the frame to look at first, or empty
 * @param ports the kinds of channel on which it has occurred
 * @param status the status of its latest incident, which is 0 for a notice or a warning
 * @param serverError whether that status is 500 or more, or any of its incidents was at ERROR
 * @param count how often it has occurred, whether or not those incidents are still kept
 * @param firstRelease the application's version when it first occurred, or empty if there was none
 */
public record Bug(
    String application,
    String fingerprint,
    String type,
    @Nullable String code,
    String message,
    String origin,
    String place,
    Set<Channel.Kind> ports,
    int status,
    boolean serverError,
    State state,
    long count,
    Instant firstSeen,
    Instant lastSeen,
    String firstRelease,
    String lastRelease) {

  /** What has been decided about a bug. In each state its incidents are counted and kept. */
  public enum State {
    /** It is new, or has been reopened. */
    OPEN,
    /** Somebody has fixed it. It regresses if it occurs in a release that was not known then. */
    RESOLVED,
    /** Nobody wants to hear of it. It stays so until somebody changes its state. */
    MUTED,
    /** It has come back after it was resolved. */
    REGRESSED
  }

  /** Returns the simple name of the exception's class, and the message. */
  public String title() {
    String name = type.substring(type.lastIndexOf('.') + 1);
    return message.isEmpty() ? name : name + ": " + message;
  }
}
