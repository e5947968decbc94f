package dev.mishap.port;

import dev.mishap.exception.HttpException;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Stands for an exception that the client caused. A rule for that exception's class, such as one
 * for every IOException, was not written with the client's connection in mind, and must not match.
 */
final class ClientFault extends HttpException {
  private static final long serialVersionUID = 1L;

  private final Level level;

  ClientFault(int status, String message, Throwable cause, Level level) {
    super(status, message, cause);
    this.level = level;
  }

  Level level() {
    return level;
  }

  /** A parser's message names classes and quotes the body. */
  @Override
  public @Nullable String publicMessage() {
    return null;
  }
}
