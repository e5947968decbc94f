package dev.mishap.internal.variables;

import java.util.ArrayList;
import java.util.List;

/** A value as the agent copied it, not yet masked. */
public final class RecordedValue {
  /** The agent's names for how a value is to be shown. */
  enum Form {
    TEXT,
    NUMBER,
    BOOLEAN,
    NULL,
    VALUE,
    UNREAD,
    OBJECT,
    LIST,
    MAP
  }

  private final String name;
  private final String type;
  private final Form form;
  private final String text;
  private final int size;
  private final List<RecordedValue> members;

  private RecordedValue(Object[] copy) {
    name = (String) copy[0];
    type = (String) copy[1];
    form = Form.valueOf((String) copy[2]);
    text = (String) copy[3];
    size = (Integer) copy[4];
    members = listOf(copy[5]);
  }

  /** Reads a list of the agent's copies. */
  public static List<RecordedValue> listOf(Object copies) {
    List<RecordedValue> values = new ArrayList<>(0);
    for (Object copy : (List<?>) copies) {
      values.add(new RecordedValue((Object[]) copy));
    }
    return values;
  }

  String name() {
    return name;
  }

  String type() {
    return type;
  }

  Form form() {
    return form;
  }

  String text() {
    return text;
  }

  /** Returns the whole text's length or the count of all members, or -1 for an unknown count. */
  int size() {
    return size;
  }

  List<RecordedValue> members() {
    return members;
  }
}
