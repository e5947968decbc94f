package dev.mishap.exception;

import org.jspecify.annotations.Nullable;

/**
 * The security category, for a caller who may not do this: status 403, exit code 77, no retry, one
 * WARN line. The message is private. Safe for use by several threads.
 */
public class AccessException extends ApplicationException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates an exception with a message for the operator.
   *
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores
   * @param message logged, and not sent to an HTTP caller
   */
  public AccessException(String errorCode, String message) {
    super(errorCode, message);
  }

  /**
   * Creates an exception with a cause.
   *
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores
   * @param message logged, and not sent to an HTTP caller
   * @param cause null for none
   */
  public AccessException(String errorCode, String message, @Nullable Throwable cause) {
    super(errorCode, message, cause);
  }

  @Override
  public int status() {
    return 403;
  }

  @Override
  public int exitCode() {
    return 77;
  }
}
