package dev.mishap.jaxrs;

/**
 * A field error with the name of its constraint.
 *
 * @param code such as {@code NotBlank}
 */
record CodedError(String field, String message, String code) {}
