package dev.mishap.internal.mask;

import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Replaces secrets with a mask of fixed length. Immutable. */
public final class Masker {
  public static final String MASK = "********";

  /** A shorter value, such as a cookie's "1" or "en", would match ordinary text. */
  private static final int SHORTEST_LITERAL = 6;

  private static final int MOST_LITERALS = 128;
  private static final int MOST_ECHOES = 8;
  private static final int LONGEST_KEY = 256;

  /** More than the scan ever looks ahead to tell a secret, so what lies beyond changes nothing. */
  private static final int MARGIN = 24 * Passage.LOOK;

  private final SecretKeys keys;
  private final List<Pattern> patterns;
  private final List<String> literals;

  /**
   * Single lines with nothing to spell out, in which neither the scan nor a pattern found anything.
   */
  private final RecentTexts harmless;

  public Masker(Collection<String> moreKeys, List<Pattern> patterns) {
    this(new SecretKeys(moreKeys), List.copyOf(patterns), List.of(), new RecentTexts());
  }

  private Masker(
      SecretKeys keys, List<Pattern> patterns, List<String> literals, RecentTexts harmless) {
    this.harmless = harmless;
    this.keys = keys;
    this.patterns = patterns;
    this.literals = literals;
  }

  /** Returns a masker that also masks these exact values wherever they appear. */
  public Masker with(Collection<String> values) {
    List<String> kept = new ArrayList<>(literals);
    for (String value : values) {
      if (value.length() >= SHORTEST_LITERAL && kept.size() < literals.size() + MOST_LITERALS) {
        kept.add(value);
      }
    }
    return kept.size() == literals.size() ? this : new Masker(keys, patterns, kept, harmless);
  }

  public boolean isSecret(String key) {
    return keys.matches(key);
  }

  /** As the other, but a flag is no secret, and nor is a count under a name that mentions one. */
  public boolean isSecret(String key, @Nullable Object value) {
    return !(value instanceof Boolean)
        && keys.matches(key)
        && !(value instanceof Number
            && key.length() <= Passage.LOOK
            && keys.kind(key) == KeyKind.MENTION);
  }

  /** Whether a name says outright that it is a secret's, and does not just mention one. */
  public boolean namesSecret(String key) {
    return keys.matches(key) && key.length() <= Passage.LOOK && keys.kind(key) != KeyKind.MENTION;
  }

  /** Whether any word at all under this name may be a secret, as a password may. */
  public boolean namesChosenSecret(String key) {
    return namesSecret(key)
        && (keys.kind(key).isChosenByPeople() || keys.kind(key) == KeyKind.NUMBER);
  }

  /** Whether this names a key that may unlock something, and is not known to only find things. */
  public boolean namesKey(String key) {
    return key.length() <= Passage.LOOK && keys.kind(key) == KeyKind.KEY;
  }

  /** Whether a text looks made up, so that it will not turn up by chance as a word would. */
  public static boolean looksMade(String text) {
    return Shapes.isMade(new Passage(text, new BitSet()), 0, Math.min(text.length(), Passage.LOOK));
  }

  /**
   * Masks, spells out control characters, and cuts. The masking comes first, so that no secret
   * loses the part by which it is known.
   */
  public String clean(String text, int maxBytes) {
    if (isKnownPlain(text)) {
      return Text.cut(text, maxBytes);
    }
    long enough = maxBytes + 2L * MARGIN;
    if (text.length() > enough && patterns.isEmpty() && longestLiteral() < MARGIN) {
      String start = Text.block(mask(text.substring(0, (int) enough)));
      if (start.length() > maxBytes + MARGIN) {
        return Text.cut(start, maxBytes, text.length());
      }
    }
    return Text.cut(Text.block(mask(text)), maxBytes);
  }

  /** As {@link #clean}, but line feeds are spelled out too. */
  public String cleanLine(String text, int maxBytes) {
    return isKnownPlain(text) ? Text.cut(text, maxBytes) : Text.line(clean(text, maxBytes));
  }

  /** Masks and bounds a key of a map. */
  String cleanKey(String key) {
    return Text.cut(isKnownPlain(key) ? key : Text.line(mask(key)), LONGEST_KEY);
  }

  private boolean isKnownPlain(String text) {
    if (!harmless.contains(text)) {
      return false;
    }
    for (int i = 0; i < literals.size(); i++) {
      if (text.contains(literals.get(i))) {
        return false;
      }
    }
    return true;
  }

  private int longestLiteral() {
    int longest = 0;
    for (String literal : literals) {
      longest = Math.max(longest, literal.length());
    }
    return longest;
  }

  /** Returns the same instance if the text holds no secret. */
  public String mask(String text) {
    BitSet marks = new BitSet();
    if (!harmless.contains(text)) {
      new SecretScan(text, keys, marks).run();
      markEchoes(text, marks);
      for (Pattern pattern : patterns) {
        markPattern(text, pattern, marks);
      }
      if (marks.isEmpty() && RecentTexts.takes(text) && Text.line(text).equals(text)) {
        harmless.add(text);
      }
    }
    for (String literal : literals) {
      markLiteral(text, literal, marks);
    }
    if (marks.isEmpty()) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (int start = marks.nextSetBit(0); start >= 0; start = marks.nextSetBit(done)) {
      out.append(text, done, start).append(MASK);
      done = marks.nextClearBit(start);
    }
    return out.append(text, done, text.length()).toString();
  }

  /** A driver may quote a value once beside its name, and once alone. */
  private static void markEchoes(String text, BitSet marks) {
    if (marks.isEmpty()) {
      return;
    }
    Passage passage = new Passage(text, marks);
    List<String> found = new ArrayList<>();
    int start = marks.nextSetBit(0);
    for (int count = 0; start >= 0 && count < MOST_ECHOES; count++) {
      int end = marks.nextClearBit(start);
      // A password that is a plain word, such as "postgres", would erase ordinary text.
      if (end - start >= SHORTEST_LITERAL
          && end - start <= Passage.LOOK
          && Shapes.isMade(passage, start, end)) {
        found.add(text.substring(start, end));
      }
      start = marks.nextSetBit(end);
    }
    for (String secret : found) {
      markLiteral(text, secret, marks);
    }
  }

  private static void markPattern(String text, Pattern pattern, BitSet marks) {
    try {
      for (Matcher matcher = pattern.matcher(text); matcher.find(); ) {
        boolean grouped = false;
        for (int group = 1; group <= matcher.groupCount(); group++) {
          if (matcher.start(group) >= 0) {
            marks.set(matcher.start(group), matcher.end(group));
            grouped = true;
          }
        }
        if (!grouped) {
          marks.set(matcher.start(), matcher.end());
        }
      }
    } catch (StackOverflowError e) {
      // The pattern could not tell which part is secret.
      marks.set(0, text.length());
    }
  }

  /** Knuth-Morris-Pratt: a caller chooses both strings, and could make indexOf quadratic. */
  private static void markLiteral(String text, String literal, BitSet marks) {
    if (literal.length() > text.length()
        || !text.contains(literal.substring(0, SHORTEST_LITERAL))) {
      return;
    }
    int[] border = new int[literal.length()];
    for (int i = 1; i < literal.length(); i++) {
      border[i] = advance(literal, border, border[i - 1], literal.charAt(i));
    }
    int matched = 0;
    int marked = 0;
    for (int i = 0; i < text.length(); i++) {
      matched = advance(literal, border, matched, text.charAt(i));
      if (matched == literal.length()) {
        marks.set(Math.max(marked, i + 1 - matched), i + 1);
        marked = i + 1;
        matched = border[matched - 1];
      }
    }
  }

  private static int advance(String literal, int[] border, int matched, char next) {
    while (matched > 0 && literal.charAt(matched) != next) {
      matched = border[matched - 1];
    }
    return literal.charAt(matched) == next ? matched + 1 : 0;
  }
}
