package dev.mishap.jaxrs;

import dev.mishap.exception.HttpException;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Stands for an exception that the client caused, so that no rule for its class takes it. */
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
