package dev.mishap.web;

import dev.mishap.exception.HttpException;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** A failure that the application did not throw: sendError, a time-out, a client that left. */
final class PortFailure extends HttpException {
  static final String COMMITTED = "The response is already committed";
  private static final long serialVersionUID = 1L;

  /** If set, the log entry is one line at this level. */
  final @Nullable Level level;

  /** The message that was given to sendError. */
  final @Nullable String sentMessage;

  private final boolean sent;
  private volatile @Nullable Throwable explanation;

  PortFailure(
      int status, @Nullable String message, @Nullable Throwable cause, @Nullable Level level) {
    super(status, message, cause);
    this.level = level;
    this.sentMessage = null;
    this.sent = false;
  }

  private PortFailure(int status, @Nullable String sentMessage) {
    super(
        status,
        "sendError("
            + status
            + ")"
            + (sentMessage == null || sentMessage.isEmpty() ? "" : ": " + sentMessage));
    this.level = null;
    this.sentMessage = sentMessage;
    this.sent = true;
  }

  static PortFailure sent(int status, @Nullable String message) {
    return new PortFailure(status, message);
  }

  /** Whether it stands for a status that the application sent. */
  boolean isSent() {
    return sent;
  }

  /** Names the exception, if any, that a framework is answering with this status. */
  void explain(@Nullable Throwable caught) {
    explanation = caught;
  }

  /** Returns what the incident is about. */
  Throwable subject() {
    Throwable caught = explanation;
    return caught != null ? caught : this;
  }

  /** Returns what sendError throws on a closed response. */
  IllegalStateException refused() {
    return new IllegalStateException(COMMITTED, this);
  }

  /** Returns the sendError that was {@linkplain #refused refused}, or else the same failure. */
  static Throwable unlessRefused(Throwable thrown) {
    return thrown.getClass() == IllegalStateException.class
            && thrown.getCause() instanceof PortFailure sent
        ? sent
        : thrown;
  }

  /** Containers and frameworks put paths and class names in the message of sendError. */
  @Override
  public @Nullable String publicMessage() {
    return null;
  }
}
