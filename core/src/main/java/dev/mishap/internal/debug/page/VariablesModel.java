package dev.mishap.internal.debug.page;

import static java.util.Comparator.comparing;

import dev.mishap.inspect.Variable;
import dev.mishap.internal.debug.source.Snippet;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.variables.MaskedVariable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The frames' variables, as the template reads them. The first frames get the most. Used once. */
final class VariablesModel {
  private static final int MOST_BESIDE_A_LINE = 4;
  private static final int BYTES_BESIDE_A_LINE = 120;

  /** What a row's markup adds to its text. */
  private static final int ROW_CHARS = 110;

  private final SizeBudget budget;
  private int charsForVariables;
  private int charsForMembers;

  VariablesModel(SizeBudget budget) {
    this.budget = budget;
    this.charsForVariables = budget.items() * 128;
    this.charsForMembers = budget.items() * 256;
  }

  /** Returns a frame's tree, which is empty if the page has no more room. */
  List<Map<String, Object>> tree(List<Variable> variables) {
    if (charsForVariables <= 0) {
      return List.of();
    }
    charsForVariables -= charsOf(variables);
    // An object's fields are mostly its collaborators, and say less than the other variables.
    return rows(
        variables.stream().sorted(comparing(variable -> variable.name().equals("this"))).toList());
  }

  private List<Map<String, Object>> rows(List<Variable> variables) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Variable variable : variables) {
      boolean folds = !variable.members().isEmpty() && charsForMembers > 0;
      charsForMembers -= folds ? charsOf(variable.members()) : 0;
      String value = variable.value();
      rows.add(
          Map.of(
              "name", variable.name(),
              "value", budget.cut(value),
              "type", value.startsWith(variable.type()) ? "" : variable.type(),
              "quoted", value.startsWith("\""),
              "folds", folds,
              "variables", folds ? rows(variable.members()) : List.of(),
              "omitted", MaskedVariable.omittedFrom(variable)));
    }
    return rows;
  }

  private static int charsOf(List<Variable> variables) {
    return variables.stream().mapToInt(each -> ROW_CHARS + each.toString().length()).sum();
  }

  /**
   * Returns the markup for the variables and the own fields that the failing line names. A line
   * that names none, as one of a long statement may, gets the variables declared last.
   */
  static String beside(Snippet.Line line, List<Variable> variables) {
    Set<String> words = new HashSet<>();
    for (Snippet.Token token : line.tokens()) {
      if (token.kind() != Snippet.Kind.LITERAL && token.kind() != Snippet.Kind.COMMENT) {
        words.addAll(List.of(token.text().split("\\P{javaJavaIdentifierPart}+", -1)));
      }
    }
    List<Variable> locals = new ArrayList<>();
    List<Variable> fields = new ArrayList<>();
    for (Variable variable : variables) {
      if (variable.name().equals("this")) {
        fields.addAll(variable.members());
      } else {
        locals.add(variable);
      }
    }
    List<Variable> shown = new ArrayList<>(locals);
    shown.addAll(fields);
    // Taking the word away also hides a field behind a variable of its name.
    shown.removeIf(variable -> !words.remove(variable.name()));
    if (shown.isEmpty()) {
      shown = locals.subList(Math.max(0, locals.size() - MOST_BESIDE_A_LINE), locals.size());
    }
    StringBuilder out = new StringBuilder();
    for (Variable variable : shown.subList(0, Math.min(shown.size(), MOST_BESIDE_A_LINE))) {
      out.append("<samp><var>")
          .append(Text.markup(variable.name()))
          .append("</var> = ")
          .append(Text.markup(Text.cut(variable.value(), BYTES_BESIDE_A_LINE)))
          .append("</samp>");
    }
    return out.isEmpty() ? "" : "<span class=beside>" + out + "</span>";
  }
}
