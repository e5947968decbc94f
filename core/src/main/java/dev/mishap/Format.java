package dev.mishap;

/** The forms that an answer can take. */
public enum Format {
  /** {@code application/problem+json}. */
  JSON,
  /** {@code application/problem+xml}. */
  XML,
  /** {@code text/html}. */
  HTML,
  /** {@code text/plain}. */
  TEXT,
  /** A report for standard error. It holds the exception's message, so it is not for strangers. */
  CONSOLE,
  /** No body. */
  NONE
}
