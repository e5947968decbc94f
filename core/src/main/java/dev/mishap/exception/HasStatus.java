package dev.mishap.exception;

/** An exception that suggests its HTTP status. Without one, the status is 500. */
public interface HasStatus {
  /** Returns a status from 400 to 599. */
  int status();
}
