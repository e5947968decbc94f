package dev.mishap.internal.variables;

import dev.mishap.inspect.Variable;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.variables.RecordedValue.Form;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;

/** Masks one failure's recorded values, and words them. Immutable. */
public final class VariableMasker {
  private static final int TEXT_BYTES = 400;
  private static final int NAME_BYTES = 100;
  private static final int SUMMARY_CHARS = 100;

  /** A member that is longer is abridged, if the summary has no room for it. */
  private static final int MEMBER_BYTES = 32;

  private final SecretVariables secrets;
  private final Masker masker;

  public VariableMasker(Masker base, List<List<RecordedValue>> frames) {
    secrets = new SecretVariables(base, frames);
    masker = secrets.masker();
  }

  /** Returns the masker for the failure's other text, which may quote a variable's secret. */
  public Masker masker() {
    return masker;
  }

  public List<Variable> mask(List<RecordedValue> values) {
    return mask(values, false);
  }

  private List<Variable> mask(List<RecordedValue> values, boolean items) {
    BitSet hidden = secrets.hidden(values, items);
    List<Variable> masked = new ArrayList<>(values.size());
    for (int i = 0; i < values.size(); i++) {
      RecordedValue value = values.get(i);
      String name = Text.cut(escape(masker.mask(value.name())), NAME_BYTES);
      String type = Text.cut(Text.line(value.type()), NAME_BYTES);
      masked.add(
          hidden.get(i)
              ? new MaskedVariable(name, type, Masker.MASK, List.of(), "")
              : show(value, name, type));
    }
    return List.copyOf(masked);
  }

  private Variable show(RecordedValue value, String name, String type) {
    List<Variable> members = mask(value.members(), value.form() == Form.LIST);
    int missing = value.size() - members.size();
    String omitted = value.size() < 0 ? "more" : missing > 0 ? missing + " more" : "";
    String shown =
        switch (value.form()) {
          case TEXT -> '"' + text(value).replace("\"", "\\\"") + '"';
          case NUMBER, VALUE -> text(value);
          case BOOLEAN, NULL -> value.text();
          case UNREAD -> value.text().isEmpty() ? type : type + " (" + value.text() + ")";
          case OBJECT -> type + "{" + summary(value, members) + "}";
          case MAP -> "{" + summary(value, members) + "}";
          case LIST -> "[" + summary(value, members) + "]";
        };
    return new MaskedVariable(name, type, shown, members, members.isEmpty() ? "" : omitted);
  }

  private String text(RecordedValue value) {
    String masked = masker.mask(value.text());
    // Under a name such as "code", a value is a secret if it looks random.
    if (masked.equals(value.text())
        && !masked.isEmpty()
        && value.form() != Form.NUMBER
        && masker.mask(value.name() + "=" + masked).endsWith("=" + Masker.MASK)) {
      return Masker.MASK;
    }
    String line = escape(masked);
    return Text.cut(line, TEXT_BYTES, line.length() + value.size() - value.text().length());
  }

  /** Spells a text as Java does, so that a backslash before an n is not read as a line break. */
  private static String escape(String text) {
    return Text.line(text.replace("\\", "\\\\").replace("\t", "\\t"));
  }

  private static String summary(RecordedValue value, List<Variable> members) {
    StringJoiner out = new StringJoiner(", ");
    for (int i = 0; i < members.size(); i++) {
      Variable member = members.get(i);
      String label = value.form() == Form.LIST ? "" : member.name() + "=";
      int room = SUMMARY_CHARS - out.length() - label.length();
      String shown =
          member.value().length() <= Math.max(room, MEMBER_BYTES)
              ? member.value()
              : abridged(value.members().get(i).form(), member);
      if (i > 0 && shown.length() > room) {
        return out.add("...").toString();
      }
      out.add(label + shown);
    }
    return (value.size() == members.size() ? out : out.add("...")).toString();
  }

  private static String abridged(Form form, Variable member) {
    return switch (form) {
      case OBJECT -> member.type() + "{...}";
      case MAP -> "{...}";
      case LIST -> "[...]";
      default -> Text.cut(member.value(), MEMBER_BYTES) + (form == Form.TEXT ? "\"" : "");
    };
  }
}
