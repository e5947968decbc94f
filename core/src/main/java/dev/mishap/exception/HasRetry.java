package dev.mishap.exception;

/** An exception that knows whether its message is worth retrying. Otherwise the status decides. */
public interface HasRetry {
  /** Returns whether another attempt may succeed. */
  boolean retriable();
}
