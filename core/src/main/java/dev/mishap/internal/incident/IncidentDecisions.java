package dev.mishap.internal.incident;

import dev.mishap.Decision;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The fields of one incident. The first to set a field wins, and is remembered. */
public final class IncidentDecisions {
  private final Map<Field, Object> values = new EnumMap<>(Field.class);
  private final Map<Field, String> deciders = new EnumMap<>(Field.class);
  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<Decision> notes = new ArrayList<>(0);
  private final List<String> ignored = new ArrayList<>(0);
  private final Set<Field> suggested = EnumSet.noneOf(Field.class);
  private boolean suggesting;
  private int suggestedStatus;
  private final List<Throwable> matched = new ArrayList<>(0);

  /** Notes the exception, or the cause, that a rule was applied to. */
  public void ruleMatched(Throwable exception) {
    matched.add(exception);
  }

  /** Returns what the rules were applied to, the strongest rule's first. */
  public List<Throwable> matched() {
    return Collections.unmodifiableList(matched);
  }

  public void offer(Field field, @Nullable Object value, String by) {
    if (suggesting && suggestedStatus == 0 && field == Field.STATUS && value != null) {
      suggestedStatus = (Integer) value;
    }
    if (value == null || values.containsKey(field)) {
      return;
    }
    String fault = field.fault(value);
    if (fault != null) {
      ignore(fault, by);
    } else {
      overrule(field, value, by);
    }
  }

  /** As {@link #offer}, for a value of Mishap's own, which needs no check. */
  public void fill(Field field, Object value, String by) {
    if (values.get(field) == null) {
      overrule(field, value, by);
    }
  }

  /** For what follows from the other fields, such as the last attempt being used up. */
  public void overrule(Field field, Object value, String by) {
    values.put(field, value);
    deciders.put(field, by);
    if (suggesting) {
      suggested.add(field);
    }
  }

  /** Says that the user's handlers and rules have spoken. What is offered now is a suggestion. */
  public void startSuggestions() {
    suggesting = true;
  }

  public boolean isSuggested(Field field) {
    return suggested.contains(field);
  }

  /** Returns the first status that was suggested, even if a rule had given another, or 0. */
  public int suggestedStatus() {
    return suggestedStatus;
  }

  /** Lets late offers win over the suggestions, as those of a rule for a preset's code must. */
  public void aheadOfSuggestions(Runnable offers) {
    Map<Field, Object> before = new EnumMap<>(values);
    values.keySet().removeAll(suggested);
    offers.run();
    before.forEach(values::putIfAbsent);
  }

  public void header(String name, String value, String by) {
    String fault = Headers.fault(name, value);
    if (fault != null) {
      ignore(fault, by);
    } else if (headers.putIfAbsent(name, value) == null) {
      note("header " + name, value, by);
    }
  }

  public void note(String field, String value, String by) {
    notes.add(new Decision(field, value, by));
  }

  public void ignore(String fault, String by) {
    note("ignored", fault, by);
    ignored.add(fault + " (" + by + ")");
  }

  public @Nullable Object get(Field field) {
    return values.get(field);
  }

  public @Nullable String text(Field field) {
    return (String) values.get(field);
  }

  public int number(Field field, int fallback) {
    return values.get(field) instanceof Integer n ? n : fallback;
  }

  public boolean flag(Field field) {
    return values.get(field) instanceof Boolean flag && flag;
  }

  public Map<String, String> headers() {
    return Collections.unmodifiableMap(headers);
  }

  void keepOnlyHeaders(Set<String> names) {
    headers.keySet().retainAll(names);
  }

  public List<String> ignored() {
    return Collections.unmodifiableList(ignored);
  }

  List<Decision> trail(IncidentFacts facts) {
    List<Decision> trail = new ArrayList<>();
    values.forEach(
        (field, value) -> {
          String text =
              value instanceof Throwable t
                  ? "that of " + t.getClass().getName()
                  : value instanceof Duration d
                      ? d.toMillis() + " ms"
                      : value instanceof List<?> list
                          ? Text.count(list.size(), "field")
                          : value.toString();
          trail.add(
              new Decision(field.label(), facts.line(text), deciders.getOrDefault(field, "")));
        });
    for (Decision note : notes) {
      trail.add(
          new Decision(
              note.field(),
              facts.masker().isSecret(note.field()) ? Masker.MASK : facts.line(note.value()),
              note.by()));
    }
    return List.copyOf(trail);
  }
}
