package dev.mishap.internal.variables;

import dev.mishap.internal.mask.KeyKind;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.variables.RecordedValue.Form;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells which values to hide whole, by their own names and types and by their neighbours. It is
 * stricter than the search of a message, since a variable is named for what it holds. Immutable.
 */
final class SecretVariables {
  private static final int LONGEST_LABEL = 100;
  private static final int SHORTEST_SECRET = 3;
  private static final Pattern VALUE_NAME = Pattern.compile("val|v|second|.*values?");
  private static final Pattern OTHER_NAME =
      Pattern.compile(".*(creds|bearer|(recovery|backup|reset|verification)codes?)");
  private static final Pattern KEY_NAME = Pattern.compile("(.*)key(bytes|data)?");

  /** A setting with such an ending says where a secret is. A variable holds what was there. */
  private static final Pattern PLACE = Pattern.compile("(?i)_?(header|param(eter)?|field|cache)$");

  private final Set<String> secrets = new LinkedHashSet<>();
  private final Masker base;

  /**
   * Learns the secrets of one failure.
   *
   * @param frames all its frames' values, since a secret in one may have a harmless name in another
   */
  SecretVariables(Masker base, List<List<RecordedValue>> frames) {
    this.base = base;
    List<String> inside = new ArrayList<>();
    for (List<RecordedValue> frame : frames) {
      learn(frame, false, inside);
    }
    // Last, as a masker searches for only so many.
    secrets.addAll(inside);
  }

  /** Returns a masker that also masks these secrets inside any text. */
  Masker masker() {
    return base.with(secrets);
  }

  /** Returns the indexes of the values to hide, among a frame's or among one value's members. */
  BitSet hidden(List<RecordedValue> values, boolean items) {
    BitSet hidden = labelled(values, items);
    for (int i = 0; i < values.size(); i++) {
      RecordedValue value = values.get(i);
      if (hasText(value) && secrets.contains(value.text())) {
        hidden.set(i);
      }
    }
    return hidden;
  }

  /** A plain word would erase ordinary text, so it is learned only where it may be a password. */
  private void learn(List<RecordedValue> values, boolean items, List<String> inside) {
    BitSet hidden = labelled(values, items);
    for (int i = 0; i < values.size(); i++) {
      RecordedValue value = values.get(i);
      if (hidden.get(i)) {
        KeyKind kind = base.kind(value.name());
        addTexts(
            value,
            kind.isChosenByPeople() || kind == KeyKind.NUMBER,
            hasText(value) ? secrets : inside);
      }
      learn(value.members(), value.form() == Form.LIST, inside);
    }
  }

  private static void addTexts(RecordedValue value, boolean words, Collection<String> texts) {
    if (hasText(value)
        && value.text().length() >= SHORTEST_SECRET
        && (words || (value.form() == Form.TEXT && Masker.looksMade(value.text())))) {
      texts.add(value.text());
    }
    for (RecordedValue member : value.members()) {
      addTexts(member, words && member.form() == Form.TEXT, texts);
    }
  }

  private BitSet labelled(List<RecordedValue> values, boolean items) {
    BitSet hidden = items ? inCommandLine(values) : new BitSet();
    for (int i = 0; i < values.size(); i++) {
      RecordedValue value = values.get(i);
      if (value.form() != Form.NULL
          && value.form() != Form.BOOLEAN
          && !base.isExempt(value.name())
          && ((value.form() == Form.OBJECT && base.namesSecret(value.type()))
              || (items ? followsLabel(values, i) : isNamed(value, values)))) {
        hidden.set(i);
      }
    }
    return hidden;
  }

  /** A list may hold names and their values in turn, or nothing but names, such as columns. */
  private boolean followsLabel(List<RecordedValue> items, int i) {
    if (i == 0 || !isLabel(items.get(i - 1))) {
      return false;
    }
    String text = items.get(i).text();
    return items.get(i - 1).text().startsWith("-")
        || items.get(i).form() != Form.TEXT
        || Masker.looksMade(text)
        || (i % 2 == 1 && !Masker.looksLikeName(text) && !base.isSecret(text));
  }

  /** Finds the items that would be masked in the list as a whole, as after {@code curl -u}. */
  private BitSet inCommandLine(List<RecordedValue> items) {
    BitSet hidden = new BitSet();
    if (items.size() > 1 && items.stream().allMatch(item -> item.form() == Form.TEXT)) {
      String whole = base.mask(items.stream().map(RecordedValue::text).toList().toString());
      for (int i = 0; i < items.size(); i++) {
        hidden.set(i, !whole.contains(base.mask(items.get(i).text())));
      }
    }
    return hidden;
  }

  private boolean isNamed(RecordedValue value, List<RecordedValue> siblings) {
    String name = value.name();
    if (name.length() > LONGEST_LABEL) {
      return base.isSecret(name);
    }
    Object kind = value.form() == Form.NUMBER ? 0 : value.text();
    String folded = Text.fold(name);
    return base.isSecret(name, kind)
        || base.isSecret(PLACE.matcher(name).replaceFirst(""), kind)
        || OTHER_NAME.matcher(folded).matches()
        || isKey(value, folded)
        || (VALUE_NAME.matcher(folded).matches()
            && siblings.stream().anyMatch(sibling -> sibling != value && isLabel(sibling)));
  }

  /** A plain {@code key} is a map's, unless it is kept in an array. */
  private boolean isKey(RecordedValue value, String folded) {
    Matcher name = KEY_NAME.matcher(folded);
    if (value.form() != Form.TEXT || !name.matches()) {
      return false;
    }
    return name.group(1).isEmpty()
        ? value.type().endsWith("[]")
        : base.kind(value.name()) == KeyKind.KEY && Masker.looksMade(value.text());
  }

  /** Whether a value is the name of a secret beside it, as a header's name or an option is. */
  private boolean isLabel(RecordedValue label) {
    String text = label.text();
    return hasText(label)
        && text.length() <= LONGEST_LABEL
        && text.indexOf(' ') < 0
        && text.indexOf('=') < 0
        && base.isSecret(text);
  }

  private static boolean hasText(RecordedValue value) {
    return value.form() == Form.TEXT || value.form() == Form.VALUE || value.form() == Form.NUMBER;
  }
}
