package dev.mishap.agent.internal.copy;

import org.jspecify.annotations.Nullable;

/** A value that was boxed only to be passed here, and the name of the type that it really has. */
record Primitive(String type, @Nullable Object boxed) {
  /** Returns a value as it is, unless its declared type is primitive. */
  static @Nullable Object mark(Class<?> declared, @Nullable Object value) {
    return declared.isPrimitive() ? new Primitive(declared.getName(), value) : value;
  }

  /**
   * As the other, for a variable.
   *
   * @param kind the first letter of its descriptor; the types smaller than int come as an Integer
   */
  static @Nullable Object mark(char kind, @Nullable Object value) {
    int bits = value instanceof Integer number ? number : 0;
    return switch (kind) {
      case 'Z' -> new Primitive("boolean", bits != 0);
      case 'C' -> new Primitive("char", (char) bits);
      case 'B' -> new Primitive("byte", value);
      case 'S' -> new Primitive("short", value);
      case 'I' -> new Primitive("int", value);
      case 'J' -> new Primitive("long", value);
      case 'F' -> new Primitive("float", value);
      case 'D' -> new Primitive("double", value);
      default -> value;
    };
  }
}
