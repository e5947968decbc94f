package dev.mishap.agent.internal.copy;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One look at a value, which does not go into its members.
 *
 * @param size the length of its whole text or the count of all its members, or -1 if there are more
 *     members than were read and they were not counted
 * @param names the names of its first members; a list has none
 */
record Reading(
    Form form, String text, int size, List<String> names, List<@Nullable Object> members) {

  /** Far more than is shown, so that core can still tell a secret by what surrounds it. */
  static final int LONGEST_TEXT = 2048;

  static Reading of(Form form, String text) {
    return of(form, text, text.length());
  }

  /** Makes a string of its own, so that the application's is not kept alive. */
  static Reading of(Form form, String start, int length) {
    String copy = new String(start.substring(0, Math.min(start.length(), LONGEST_TEXT)));
    return new Reading(form, copy, length, List.of(), List.of());
  }

  static Reading list(List<@Nullable Object> items, int size) {
    return new Reading(Form.LIST, "", size, List.of(), items);
  }

  static Reading object(List<String> names, List<@Nullable Object> fields, int size) {
    return new Reading(Form.OBJECT, "", size, names, fields);
  }
}
