package dev.mishap.internal.variables;

import dev.mishap.inspect.Variable;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.variables.RecordedValue.Form;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Masks recorded values by name and by shape, and words them. Immutable. */
public final class VariableMasker {
  private static final int TEXT_BYTES = 400;
  private static final int NAME_BYTES = 100;
  private static final int SUMMARY_CHARS = 100;
  private static final Set<String> VALUE_NAMES = Set.of("value", "values", "val", "v", "second");

  private final Masker masker;

  /**
   * Creates the masker for one failure.
   *
   * @param frames all its frames' values, since a secret in one may have a harmless name in another
   */
  public VariableMasker(Masker base, List<List<RecordedValue>> frames) {
    Set<String> secrets = new LinkedHashSet<>();
    for (List<RecordedValue> frame : frames) {
      collect(base, frame, false, secrets);
    }
    masker = base.with(secrets);
  }

  public List<Variable> mask(List<RecordedValue> values) {
    return mask(values, false);
  }

  private List<Variable> mask(List<RecordedValue> values, boolean items) {
    List<Variable> masked = new ArrayList<>(values.size());
    for (int i = 0; i < values.size(); i++) {
      RecordedValue value = values.get(i);
      String name = Text.line(masker.clean(value.name(), NAME_BYTES));
      String type = Text.cut(Text.line(value.type()), NAME_BYTES);
      masked.add(
          isSecret(masker, values, i, items)
              ? new MaskedVariable(name, type, Masker.MASK, List.of(), "")
              : show(value, name, type));
    }
    return List.copyOf(masked);
  }

  private Variable show(RecordedValue value, String name, String type) {
    List<Variable> members = mask(value.members(), value.form() == Form.LIST);
    int missing = value.size() - members.size();
    String omitted = value.size() < 0 ? "more" : missing > 0 ? missing + " more" : "";
    String rest = omitted.isEmpty() ? "" : "...";
    String shown =
        switch (value.form()) {
          case TEXT -> '"' + text(value).replace("\"", "\\\"") + '"';
          case NUMBER, VALUE -> text(value);
          case BOOLEAN, NULL -> value.text();
          case UNREAD -> value.text().isEmpty() ? type : type + " (" + value.text() + ")";
          case OBJECT -> type + "{" + summary(members, true, rest) + "}";
          case MAP -> "{" + summary(members, true, rest) + "}";
          case LIST -> "[" + summary(members, false, rest) + "]";
        };
    return new MaskedVariable(name, type, shown, members, members.isEmpty() ? "" : omitted);
  }

  private String text(RecordedValue value) {
    String masked = masker.mask(value.text());
    // Under a name such as "key", a value is a secret if it looks random.
    String pair = value.name() + "=" + masked;
    if (masked.equals(value.text())
        && !masked.isEmpty()
        && value.form() != Form.NUMBER
        && masker.mask(pair).endsWith("=" + Masker.MASK)) {
      return Masker.MASK;
    }
    String line = Text.line(masked);
    return Text.cut(line, TEXT_BYTES, line.length() + value.size() - value.text().length());
  }

  private static String summary(List<Variable> members, boolean named, String rest) {
    StringBuilder out = new StringBuilder();
    for (Variable member : members) {
      String part = (named ? member.name() + "=" : "") + member.value();
      out.append(out.isEmpty() ? "" : ", ");
      int room = SUMMARY_CHARS - out.length();
      if (part.length() > room) {
        // A part that has little room would say nothing.
        int end = room < 24 ? 0 : Character.isLowSurrogate(part.charAt(room)) ? room - 1 : room;
        return out.append(part, 0, end).append("...").toString();
      }
      out.append(part);
    }
    return out.append(out.isEmpty() || rest.isEmpty() ? "" : ", ").append(rest).toString();
  }

  private static void collect(
      Masker masker, List<RecordedValue> values, boolean items, Set<String> secrets) {
    for (int i = 0; i < values.size(); i++) {
      RecordedValue value = values.get(i);
      if (value.members().isEmpty() && isSecret(masker, values, i, items)) {
        secrets.add(value.form() == Form.UNREAD ? "" : value.text());
      }
      collect(masker, value.members(), value.form() == Form.LIST, secrets);
    }
  }

  /** A value's label may also be the item before it, or the name beside it, as a header's is. */
  private static boolean isSecret(
      Masker masker, List<RecordedValue> siblings, int index, boolean items) {
    RecordedValue value = siblings.get(index);
    if (value.form() == Form.NULL || value.form() == Form.BOOLEAN) {
      return false;
    }
    if (items) {
      return index > 0 && namesSecret(masker, siblings.get(index - 1));
    }
    if (masker.isSecret(value.name(), value.form() == Form.NUMBER ? 0 : value.text())) {
      return true;
    }
    String name = Text.fold(value.name());
    if (VALUE_NAMES.contains(name) || name.endsWith("value")) {
      for (RecordedValue sibling : siblings) {
        if (sibling != value && namesSecret(masker, sibling)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean namesSecret(Masker masker, RecordedValue label) {
    String text = label.text();
    return (label.form() == Form.TEXT || label.form() == Form.VALUE)
        && text.length() <= NAME_BYTES
        && text.indexOf(' ') < 0
        && text.indexOf('=') < 0
        && masker.isSecret(text);
  }
}
