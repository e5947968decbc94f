package dev.mishap.inspect;

import java.util.List;

/**
 * An argument or a local variable of a {@link Frame}, or a part of one: a field, an item or a map's
 * entry. It is a copy that {@code mishap-agent} made as the exception passed, masked and cut to
 * size. Immutable. Only Mishap implements this interface.
 *
 * <p>Show it to operators, never to callers. Its {@code toString} gives {@code name = value}.
 */
public interface Variable {
  /** Returns the variable's or field's name, a map's key, or an item's index such as "[0]". */
  String name();

  /** Returns the short name of the value's class, or an empty text if the value is null. */
  String type();

  /**
   * Returns the value on one line, such as {@code 7}, {@code "tea"} with its quotes, or {@code
   * Order{id=7, ...}}.
   */
  String value();

  /** Returns the fields, items or entries that were copied. A simple value has none. */
  List<Variable> members();
}
