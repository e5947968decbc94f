package dev.mishap.internal.mask;

import java.util.Arrays;

/**
 * Tells, at the cost of one look-up for each letter, whether a word may contain one of some others.
 * It goes by their last four letters, and ignores case and whatever is not a letter.
 */
final class Sieve {
  private static final int SIZE = 1 << 12;

  /** For the hash of three letters, a bit for each letter that may come before them. */
  private final int[] before = new int[SIZE];

  void add(String word) {
    int recent = 0;
    int letters = 0;
    int found = 0;
    for (int i = 0; i < word.length(); i++) {
      if (isLetter(word.charAt(i))) {
        recent = next(recent, word.charAt(i));
        found |= test(recent);
        letters++;
      }
    }
    // Whatever is not ASCII passes anyway.
    if (found != 0 || (letters < 3 && word.charAt(word.length() - 1) >= 0x80)) {
      return;
    }
    if (letters >= 3) {
      before[slot(recent)] |= letters == 3 ? -1 : 1 << (recent >>> 15);
    } else {
      Arrays.fill(before, -1);
    }
  }

  static boolean isLetter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
  }

  /** Returns the recent letters, with one more. They start as 0. */
  static int next(int recent, char letter) {
    return recent << 5 | (letter & 31);
  }

  /** Returns 1 if the recent letters may end one of the words, or else 0. */
  int test(int recent) {
    return before[slot(recent)] >>> (recent >>> 15) & 1;
  }

  private static int slot(int recent) {
    return ((recent & 0x7fff) * 0x9e3779b1) >>> 20;
  }
}
