package dev.mishap.web.internal.answer;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.exception.HttpException;
import org.jspecify.annotations.Nullable;

/** Stands for a call of sendError, which is a failure though nothing was thrown. */
public final class SentError extends HttpException {
  public static final String COMMITTED = "The response is already committed";
  private static final long serialVersionUID = 1L;

  private final @Nullable String given;
  private volatile @Nullable Throwable caught;

  public SentError(int status, @Nullable String given) {
    super(
        status,
        "sendError(" + status + ")" + (given == null || given.isEmpty() ? "" : ": " + given));
    this.given = given;
  }

  /** Returns the message that sendError was given. */
  @Nullable String given() {
    return given;
  }

  /** Names the exception, if any, that a framework is answering with this status. */
  void setCaught(@Nullable Throwable caught) {
    this.caught = caught;
  }

  /** Returns what the incident is about. */
  Throwable subject() {
    return requireNonNullElse(caught, this);
  }

  /** Returns what sendError throws on a closed response. */
  public IllegalStateException refused() {
    return new IllegalStateException(COMMITTED, this);
  }

  /** Returns the sendError that was {@linkplain #refused refused}, or else the same failure. */
  static Throwable unlessRefused(Throwable thrown) {
    return thrown.getClass() == IllegalStateException.class
            && thrown.getCause() instanceof SentError sent
        ? sent
        : thrown;
  }

  /** Containers and frameworks put paths and class names in the message of sendError. */
  @Override
  public @Nullable String publicMessage() {
    return null;
  }
}
