package dev.mishap.internal.settings;

import dev.mishap.internal.text.Text;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Suggests what a misspelt word was meant to be. */
public final class Spelling {
  private static final int SHORTEST_WITH_A_SLIP = 5;

  private Spelling() {}

  /** Returns the candidate that the fewest edits lead to. */
  public static String nearest(String word, Collection<String> candidates) {
    String best = "";
    int fewest = Integer.MAX_VALUE;
    for (String candidate : candidates) {
      int edits = distance(Text.fold(Text.cut(word, 200)), Text.fold(candidate));
      if (edits < fewest) {
        best = candidate;
        fewest = edits;
      }
    }
    return best;
  }

  /** Returns " Did you mean ...?" if a candidate is near enough to be meant, and else "". */
  public static String advice(String word, Collection<String> candidates) {
    String nearest = nearest(word, candidates);
    return isNear(word, nearest) ? " Did you mean " + nearest + "?" : "";
  }

  /** Whether two words differ by no more than a slip or two of the hand. */
  public static boolean isNear(String word, String other) {
    String a = Text.fold(Text.cut(word, 200));
    String b = Text.fold(other);
    int most = a.length() < 4 ? 1 : a.length() < 16 ? 2 : 3;
    return !b.isEmpty() && Math.abs(a.length() - b.length()) <= most && distance(a, b) <= most;
  }

  /**
   * Returns a candidate that differs from a word only in case, in separators, or by one wrong,
   * missing or swapped letter, or null. It is strict, for names such as error codes, of which
   * several right ones may be alike.
   */
  public static @Nullable String slipOf(String word, Collection<String> candidates) {
    String a = Text.fold(Text.cut(word, 200));
    for (String candidate : candidates) {
      String b = Text.fold(candidate);
      if (a.equals(b)
          || (Math.min(a.length(), b.length()) >= SHORTEST_WITH_A_SLIP && isOneLetterApart(a, b))) {
        return candidate;
      }
    }
    return null;
  }

  private static boolean isOneLetterApart(String a, String b) {
    int shorter = Math.min(a.length(), b.length());
    int start = 0;
    while (start < shorter && a.charAt(start) == b.charAt(start)) {
      start++;
    }
    int tail = 0;
    while (tail < shorter - start
        && a.charAt(a.length() - 1 - tail) == b.charAt(b.length() - 1 - tail)) {
      tail++;
    }
    String one = a.substring(start, a.length() - tail);
    String other = b.substring(start, b.length() - tail);
    boolean swapped = one.length() == 2 && other.contentEquals(new StringBuilder(one).reverse());
    return (swapped || Math.max(one.length(), other.length()) == 1)
        && !(one + other).matches(".*\\d.*");
  }

  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
