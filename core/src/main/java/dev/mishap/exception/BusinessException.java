package dev.mishap.exception;

import org.jspecify.annotations.Nullable;

/**
 * The caller asked for something that the business does not allow: status 400, exit code 65, no
 * retry, one INFO line. The message is public. Safe for use by several threads.
 */
public class BusinessException extends ApplicationException implements HasPublicMessage {
  private static final long serialVersionUID = 1L;

  /**
   * Creates an exception whose message the caller will read.
   *
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores
   * @param message shown to any caller, with secrets masked
   */
  public BusinessException(String errorCode, String message) {
    super(errorCode, message);
  }

  /**
   * Creates an exception with a cause, which stays private.
   *
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores
   * @param message shown to any caller, with secrets masked
   * @param cause null for none
   */
  public BusinessException(String errorCode, String message, @Nullable Throwable cause) {
    super(errorCode, message, cause);
  }

  @Override
  public int status() {
    return 400;
  }

  @Override
  public int exitCode() {
    return 65;
  }

  @Override
  public @Nullable String publicMessage() {
    return getMessage();
  }
}
