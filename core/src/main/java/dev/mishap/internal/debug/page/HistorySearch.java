package dev.mishap.internal.debug.page;

import dev.mishap.internal.text.Text;
import java.util.List;
import java.util.Locale;

/**
 * What a person has pasted or typed, to find an incident in the history. Unlike the inbox, the
 * history is short enough to look for each kept id in the text, so the text is never parsed.
 */
public final class HistorySearch {
  private static final int LONGEST_TEXT = 1500;
  private static final int SHORTEST_PART = 6;

  private final String text;
  private final String digits;
  private final List<String> words;

  public HistorySearch(String given) {
    this.text = given.substring(0, Math.min(given.length(), LONGEST_TEXT)).strip();
    this.digits = digitsOf(text.replaceAll("(?i)urn:uuid:", ""));
    this.words = Text.split(text.toLowerCase(Locale.ROOT), ' ');
  }

  String text() {
    return text;
  }

  /** Whether the text has the incident's whole id in it, however that is broken up or quoted. */
  public boolean names(DebugPageModel incident) {
    return digits.contains(digitsOf(incident.id()));
  }

  /**
   * Whether the text has the id, is a part of it, ends with its end, or has the incident's words.
   */
  boolean matches(DebugPageModel incident) {
    String id = digitsOf(incident.id());
    String last = words.isEmpty() ? "" : digitsOf(words.get(words.size() - 1));
    String facts =
        String.join(
                " ",
                incident.result(),
                incident.code(),
                incident.origin(),
                incident.failure().toString(),
                incident.failure().root().toString())
            .toLowerCase(Locale.ROOT);
    return names(incident)
        || (digits.length() >= SHORTEST_PART && id.contains(digits))
        || (last.length() >= SHORTEST_PART && id.endsWith(last))
        || words.stream().allMatch(facts::contains);
  }

  /** People read a zero as an O, and a one as an l. */
  private static String digitsOf(String text) {
    return Text.fold(text).replace('o', '0').replace('i', '1').replace('l', '1');
  }
}
