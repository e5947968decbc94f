package dev.mishap.exception;

import java.io.Serializable;

/**
 * What is wrong with one field of the caller's input. Immutable.
 *
 * @param field the field's name or path
 * @param message text for the caller
 */
public record FieldError(String field, String message) implements Serializable {}
