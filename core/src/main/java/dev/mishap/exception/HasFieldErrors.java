package dev.mishap.exception;

import java.util.List;

/** An exception that lists what was wrong with the caller's input. The list is public. */
public interface HasFieldErrors {
  /** Returns the errors in the order to show them. */
  List<FieldError> fieldErrors();
}
