package dev.mishap.exception;

import java.util.List;

/**
 * A {@link BusinessException} that lists wrong fields, sent as the {@code errors} member. Safe for
 * use by several threads.
 */
public class ValidationException extends BusinessException implements HasFieldErrors {
  private static final long serialVersionUID = 1L;

  private final List<FieldError> fieldErrors;

  /**
   * Creates an exception whose message and field errors the caller will read.
   *
   * @param errorCode 1 to 128 letters, digits, dots, dashes and underscores
   * @param message for the caller
   * @param fieldErrors of any length; the caller is shown the first 200
   * @throws NullPointerException if the list or one of its entries is null
   */
  public ValidationException(String errorCode, String message, List<FieldError> fieldErrors) {
    super(errorCode, message);
    this.fieldErrors = List.copyOf(fieldErrors);
  }

  @Override
  public List<FieldError> fieldErrors() {
    return fieldErrors;
  }
}
