package dev.mishap.internal.mask;

import dev.mishap.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A set of ASCII words that can be asked about a part of a text, in any case, without copying. */
final class Words {
  private static final int LONGEST = 32;

  private final @Nullable String[] table;

  /** Takes the words in lower case, with white space between them. */
  Words(String words) {
    List<String> all = Text.split(words.replace('\n', ' '), ' ');
    table = new String[Integer.highestOneBit(all.size() * 4)];
    for (String word : all) {
      int slot = slot(word, 0, word.length());
      while (table[slot] != null) {
        slot = (slot + 1) & (table.length - 1);
      }
      table[slot] = word;
    }
  }

  boolean has(String word) {
    return has(word, 0, word.length());
  }

  boolean has(String text, int start, int end) {
    if (start < 0 || end <= start || end - start > LONGEST) {
      return false;
    }
    for (int slot = slot(text, start, end); ; slot = (slot + 1) & (table.length - 1)) {
      String word = table[slot];
      if (word == null) {
        return false;
      }
      if (word.length() == end - start && text.regionMatches(true, start, word, 0, end - start)) {
        return true;
      }
    }
  }

  private int slot(String text, int start, int end) {
    int hash = 0;
    for (int i = start; i < end; i++) {
      hash = hash * 31 + (text.charAt(i) | 0x20);
    }
    return (hash ^ hash >>> 11) & (table.length - 1);
  }
}
