package dev.mishap.exception;

import java.util.List;

/**
 * A {@link BusinessException} that lists wrong fields, sent as the {@code errors} member. Safe for
 * use by several threads.
 */
public class ValidationException extends BusinessException implements HasFieldErrors {
  private static final long serialVersionUID = 1L;

  private final List<FieldError> fieldErrors;

  /** Creates an exception whose message and field errors the caller will read. */
  public ValidationException(String errorCode, String message, List<FieldError> fieldErrors) {
    super(errorCode, message);
    this.fieldErrors = List.copyOf(fieldErrors);
  }

  @Override
  public List<FieldError> fieldErrors() {
    return fieldErrors;
  }
}
