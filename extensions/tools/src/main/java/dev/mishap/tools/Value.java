package dev.mishap.tools;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the source says that an expression is. */
sealed interface Value {
  /** Java's null, or a fact that an exception does not have. */
  static Value none() {
    return new None();
  }

  static Value unknown() {
    return new Unknown("");
  }

  /** A string, number, flag or {@link Instance}, and where it is written. */
  record Known(Object content, String origin) implements Value {}

  /** Decided at run time. The type's simple name, if evident, helps to choose among overloads. */
  record Unknown(String type) implements Value {}

  record None() implements Value {}

  static Value of(Object content) {
    return new Known(content, "");
  }

  default @Nullable Object orNull() {
    return this instanceof Known known ? known.content() : null;
  }

  default Value or(Value weaker) {
    return this instanceof None ? weaker : this;
  }

  /** Returns what is true of both. */
  default Value merge(Value other) {
    return getClass() == other.getClass() && Objects.equals(orNull(), other.orNull())
        ? this
        : unknown();
  }
}
