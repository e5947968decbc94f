package dev.mishap.worker.internal.deadletter;

import org.jspecify.annotations.Nullable;

/** A failure that trying again cannot cure. */
public final class PermanentFailure extends Exception {
  private static final long serialVersionUID = 1L;

  private final String reason;

  /**
   * Creates the failure. The reason is shown unmasked, so it must not quote a message or an
   * exception.
   *
   * @param reason completes the sentence "The worker ...": what cannot be done, why, and what the
   *     operator can do
   */
  public PermanentFailure(String reason, @Nullable Throwable cause) {
    super(reason, cause);
    this.reason = reason;
  }

  /** Returns the failure for a message that a queue or topic will never take. */
  public static PermanentFailure refused(
      String what, String destination, String why, String cure, @Nullable Throwable cause) {
    return new PermanentFailure(
        "cannot send " + what + " to " + destination + ", because " + why + ". To cure it, " + cure,
        cause);
  }

  public String reason() {
    return reason;
  }
}
