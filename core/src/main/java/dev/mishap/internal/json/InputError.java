package dev.mishap.internal.json;

/**
 * What is wrong with one place in a request, in words that a stranger may read.
 *
 * @param field empty for the input as a whole
 */
public record InputError(String field, String message, String code) {
  static InputError invalid(String field) {
    return new InputError(field, "is not valid", "invalid");
  }

  static InputError missing(String field) {
    return new InputError(field, "is required", "required");
  }

  static InputError isNull(String field) {
    return new InputError(field, "must not be null", "required");
  }

  /** The code is the one that Spring gives to a form's field of the wrong type. */
  static InputError mismatch(String field, String message) {
    return new InputError(field, message, "typeMismatch");
  }
}
