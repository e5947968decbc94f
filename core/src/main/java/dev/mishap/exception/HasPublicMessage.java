package dev.mishap.exception;

import org.jspecify.annotations.Nullable;

/** An exception with a message that any caller may read. Without one, HTTP callers get none. */
public interface HasPublicMessage {
  /** Returns the message, or null to show none. */
  @Nullable String publicMessage();
}
