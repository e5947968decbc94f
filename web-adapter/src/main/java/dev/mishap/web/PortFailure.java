package dev.mishap.web;

import dev.mishap.exception.HttpException;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** A failure that the application did not throw: sendError, a time-out, a client that left. */
final class PortFailure extends HttpException {
  private static final long serialVersionUID = 1L;

  /** If set, the log entry is one line at this level. */
  final @Nullable Level level;

  PortFailure(
      int status, @Nullable String message, @Nullable Throwable cause, @Nullable Level level) {
    super(status, message, cause);
    this.level = level;
  }

  static PortFailure sent(int status, @Nullable String message) {
    return new PortFailure(
        status,
        "sendError(" + status + ")" + (message == null || message.isEmpty() ? "" : ": " + message),
        null,
        null);
  }

  /** Containers and frameworks put paths and class names in the message of sendError. */
  @Override
  public @Nullable String publicMessage() {
    return null;
  }
}
