package dev.mishap.tools.internal.evaluate;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What is known of a value, and where it is written. A known null is a fact that is absent. */
public record StaticValue(boolean known, @Nullable Object content, String origin) {
  public static final StaticValue UNKNOWN = new StaticValue(false, null, "");
  public static final StaticValue NONE = of(null);

  public static StaticValue of(@Nullable Object content) {
    return new StaticValue(true, content, "");
  }

  /** Returns what is true of both. */
  public StaticValue merge(StaticValue other) {
    return other.known && Objects.equals(content, other.content) ? this : UNKNOWN;
  }

  StaticValue plus(StaticValue other) {
    if (content instanceof Integer a && other.content instanceof Integer b) {
      return new StaticValue(true, a + b, other.origin);
    }
    boolean text = content instanceof String || other.content instanceof String;
    boolean plain = content instanceof Comparable && other.content instanceof Comparable;
    return text && plain
        ? new StaticValue(true, "" + content + other.content, other.origin)
        : UNKNOWN;
  }
}
