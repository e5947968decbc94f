package dev.mishap.exception;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An exception with facts that the caller's code can act on, such as {@code available: 100}. Each
 * becomes a member of the answer, as by {@link dev.mishap.Incident#addMember}. They are public, and
 * are not masked.
 */
public interface HasPublicMembers {
  /** Returns the members by name. One with a standard member's name is ignored, and noted. */
  Map<String, ? extends @Nullable Object> publicMembers();
}
