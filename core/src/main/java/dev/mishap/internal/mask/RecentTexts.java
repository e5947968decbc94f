package dev.mishap.internal.mask;

import org.jspecify.annotations.Nullable;

/**
 * A small set of short texts that forgets at will. In a storm the same names and messages come
 * again and again. Thread-safe without a lock, since a lost or stale entry costs only time.
 */
final class RecentTexts {
  private static final int SLOTS = 512;
  private static final int LONGEST = 200;

  private final @Nullable String[] texts = new String[SLOTS];

  static boolean takes(String text) {
    return text.length() <= LONGEST;
  }

  boolean contains(String text) {
    if (!takes(text)) {
      return false;
    }
    int slot = slot(text);
    return text.equals(texts[slot]) || text.equals(texts[slot + 1]);
  }

  void add(String text) {
    if (takes(text)) {
      // Slots come in pairs, so that two texts of one failure do not keep evicting each other.
      int slot = slot(text);
      texts[slot + 1] = texts[slot];
      texts[slot] = text;
    }
  }

  private static int slot(String text) {
    int hash = text.hashCode();
    return (hash ^ (hash >>> 8) ^ (hash >>> 16)) & (SLOTS - 2);
  }
}
