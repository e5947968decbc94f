package dev.mishap.tools;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What is known of a value, and where it is written. A known null is a fact that is absent. */
record Value(boolean known, @Nullable Object content, String origin) {
  static final Value UNKNOWN = new Value(false, null, "");
  static final Value NONE = of(null);

  static Value of(@Nullable Object content) {
    return new Value(true, content, "");
  }

  /** Returns what is true of both. */
  Value merge(Value other) {
    return other.known && Objects.equals(content, other.content) ? this : UNKNOWN;
  }

  Value plus(Value other) {
    if (content instanceof Integer a && other.content instanceof Integer b) {
      return new Value(true, a + b, other.origin);
    }
    boolean text = content instanceof String || other.content instanceof String;
    boolean plain = content instanceof Comparable && other.content instanceof Comparable;
    return text && plain ? new Value(true, "" + content + other.content, other.origin) : UNKNOWN;
  }
}
