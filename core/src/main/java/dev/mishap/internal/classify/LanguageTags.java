package dev.mishap.internal.classify;

import dev.mishap.internal.http.Accept;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Bounds the language tags for which files are sought. A caller can make up tags without end, and
 * each would cost a search of the class path, and a place in the JDK's caches. Thread-safe.
 */
final class LanguageTags {
  private static final int MOST_UNCHECKED = 512;
  private static final int LONGEST_TAG = 35;

  private final Set<String> admitted = ConcurrentHashMap.newKeySet();
  private final int capacity;

  /** Takes tags that are known to have a file, in lower case. */
  LanguageTags(Collection<String> withFiles) {
    admitted.addAll(withFiles);
    capacity = admitted.size() + MOST_UNCHECKED;
  }

  /** Returns an Accept-Language header in which each tag is cut back to a part that is admitted. */
  String admit(String header) {
    StringBuilder out = new StringBuilder();
    for (Accept.Range range : Accept.parse(header)) {
      String tag = range.name().substring(0, Math.min(range.name().length(), LONGEST_TAG));
      tag = tag.replace('_', '-');
      while (!tag.isEmpty() && !admits(tag)) {
        tag = tag.substring(0, Math.max(0, tag.lastIndexOf('-')));
      }
      if (!tag.isEmpty()) {
        out.append(tag).append(";q=").append(range.quality()).append(',');
      }
    }
    return out.toString();
  }

  private boolean admits(String tag) {
    if (admitted.size() < capacity) {
      admitted.add(tag);
    }
    return admitted.contains(tag) || InUse.TAGS.contains(tag);
  }

  /** The tags of the JDK's locales. Listing them is slow, so it waits until the room is used up. */
  private static final class InUse {
    static final Set<String> TAGS = new HashSet<>(List.of(Locale.getISOLanguages()));

    static {
      for (Locale locale : Locale.getAvailableLocales()) {
        TAGS.add(locale.toLanguageTag().toLowerCase(Locale.ROOT));
        TAGS.add((locale.getLanguage() + "-" + locale.getCountry()).toLowerCase(Locale.ROOT));
      }
    }

    private InUse() {}
  }
}
