package dev.mishap.tools.internal.evaluate;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A value as far as it is known without running the application.
 *
 * @param content null if the value is unknown, or is known to be absent
 * @param origin where the value is written, which tells two equal literals from two uses of one
 *     constant
 */
public record StaticValue(boolean known, @Nullable Object content, String origin) {
  public static final StaticValue UNKNOWN = new StaticValue(false, null, "");
  public static final StaticValue NONE = of(null);

  public static StaticValue of(@Nullable Object content) {
    return new StaticValue(true, content, "");
  }

  /** Returns this value if both are known and equal, and otherwise {@link #UNKNOWN}. */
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
