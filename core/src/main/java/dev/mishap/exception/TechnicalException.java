package dev.mishap.exception;

import org.jspecify.annotations.Nullable;

/**
 * Something that the application depends on failed: status 503, exit code 75, retried, logged at
 * ERROR with its trace. The message is private. Safe for use by several threads.
 */
public class TechnicalException extends ApplicationException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates an exception with a message for the operator.
   *
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores
   * @param message logged, and not sent to an HTTP caller
   */
  public TechnicalException(String errorCode, String message) {
    super(errorCode, message);
  }

  /**
   * Creates an exception with a cause.
   *
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores
   * @param message logged, and not sent to an HTTP caller
   * @param cause null for none
   */
  public TechnicalException(String errorCode, String message, @Nullable Throwable cause) {
    super(errorCode, message, cause);
  }

  @Override
  public int status() {
    return 503;
  }

  @Override
  public int exitCode() {
    return 75;
  }
}
