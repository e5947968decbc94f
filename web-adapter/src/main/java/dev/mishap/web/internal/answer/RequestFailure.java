package dev.mishap.web.internal.answer;

import dev.mishap.exception.HttpException;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** A failure that the filter or the container found, such as a time-out. Its text is not public. */
public final class RequestFailure extends HttpException {
  private static final long serialVersionUID = 1L;

  private final @Nullable Level level;

  /**
   * @param level if given, the log entry is one line at this level
   */
  public RequestFailure(
      int status, String message, @Nullable Throwable cause, @Nullable Level level) {
    super(status, message, cause);
    this.level = level;
  }

  @Nullable Level level() {
    return level;
  }

  @Override
  public @Nullable String publicMessage() {
    return null;
  }
}
