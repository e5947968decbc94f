package dev.mishap.inbox.internal.sql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The conditions of a statement, and the values for their question marks. Immutable. */
public record Where(String sql, List<Object> values) {
  public static final Where ALL = new Where("1 = 1", List.of());

  private static final int MOST_WORDS = 16;

  public Where and(String condition, Object... more) {
    List<Object> all = new ArrayList<>(values);
    all.addAll(List.of(more));
    return new Where(sql + " AND (" + condition + ")", List.copyOf(all));
  }

  /** Adds a condition, as from {@link #contains}, once for each word of a text. */
  public Where andEachWord(String condition, String words) {
    Where all = this;
    String[] split = words.strip().split("\\s+", MOST_WORDS);
    for (String word : split) {
      all = all.andText(condition, word);
    }
    return all;
  }

  /** Adds a condition, as from {@link #contains}, whose question marks all stand for one text. */
  public Where andText(String condition, String text) {
    int marks = (int) condition.chars().filter(c -> c == '?').count();
    String pattern = "%" + text.replaceAll("[!%_]", "!$0") + "%";
    return and(condition, Collections.nCopies(marks, pattern).toArray());
  }

  /** Returns the condition that one of these columns has a text in it, in any case. */
  public static String contains(String... columns) {
    List<String> tests = new ArrayList<>();
    for (String column : columns) {
      tests.add("LOWER(" + column + ") LIKE LOWER(?) ESCAPE '!'");
    }
    return String.join(" OR ", tests);
  }
}
