package dev.mishap.internal.variables;

import dev.mishap.inspect.Variable;
import java.util.List;

/**
 * The only kind of {@link Variable} that reaches an output.
 *
 * @param omitted says what is missing from the members, such as "68 more", or is empty
 */
public record MaskedVariable(
    String name, String type, String value, List<Variable> members, String omitted)
    implements Variable {

  /** Returns what is missing from a variable's members, or an empty text. */
  public static String omittedFrom(Variable variable) {
    return variable instanceof MaskedVariable masked ? masked.omitted : "";
  }

  @Override
  public String toString() {
    return name + " = " + value;
  }
}
