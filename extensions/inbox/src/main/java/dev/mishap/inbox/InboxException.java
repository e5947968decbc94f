package dev.mishap.inbox;

import org.jspecify.annotations.Nullable;

/** Says that the inbox could not answer or make a change, and why. */
public final class InboxException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  InboxException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
