package dev.mishap.exception;

import java.util.Map;

/** An exception that adds headers to its HTTP response. */
public interface HasHeaders {
  /** Returns the header values by name. */
  Map<String, String> headers();
}
