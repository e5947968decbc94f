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
    // Only the start of a long text is read, with room for what masking takes out of it.
    int keep = (int) Math.min(2L * maxBytes + MARGIN, text.length());
    String start = Text.block(mask(text, keep));
    return Text.cut(keep < text.length() ? start + "..." : start, maxBytes, text.length());
  }

  /** As {@link #clean}, but line feeds are spelled out too. */
  public String cleanLine(String text, int maxBytes) {
    return isKnownPlain(text) ? Text.cut(text, maxBytes) : Text.line(clean(text, maxBytes));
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

  /** Returns the same instance if the text holds no secret. */
  public String mask(String text) {
    return mask(text, text.length());
  }

  /** Returns the first {@code keep} characters, masked. Only a margin past them is read. */
  private String mask(String whole, int keep) {
    long margin = MARGIN;
    for (String literal : literals) {
      margin = Math.max(margin, literal.length());
    }
    String text = whole.substring(0, (int) Math.min(keep + margin, whole.length()));
    BitSet marks = new BitSet();
    if (!harmless.contains(text)) {
      new SecretScan(text, keys, marks).run();
      markEchoes(text, marks);
      for (Pattern pattern : patterns) {
        markPattern(pattern.matcher(text), text.length() < whole.length(), marks);
      }
      if (marks.isEmpty() && RecentTexts.takes(text) && Text.line(text).equals(text)) {
        harmless.add(text);
      }
    }
    for (String literal : literals) {
      markLiteral(text, literal, marks);
    }
    StringBuilder out = new StringBuilder(0);
    int done = 0;
    for (int start; (start = marks.nextSetBit(done)) >= 0 && start < keep; ) {
      out.append(text, done, start).append(MASK);
      done = marks.nextClearBit(start);
    }
    return done == 0
        ? text.substring(0, keep)
        : out.append(text, Math.min(done, keep), keep).toString();
  }

  /** A driver may quote a value once beside its name, and once alone. */
  private static void markEchoes(String text, BitSet marks) {
    if (marks.isEmpty()) {
      return;
    }
    Passage passage = new Passage(text, marks);
    BitSet found = (BitSet) marks.clone();
    int start = found.nextSetBit(0);
    for (int count = 0; start >= 0 && count < MOST_ECHOES; count++) {
      int end = found.nextClearBit(start);
      // A password that is a plain word, such as "postgres", would erase ordinary text.
      if (end - start >= SHORTEST_LITERAL
          && end - start <= Passage.LOOK
          && Shapes.isMade(passage, start, end)) {
        markLiteral(text, text.substring(start, end), marks);
      }
      start = found.nextSetBit(end);
    }
  }

  private static void markPattern(Matcher matcher, boolean cut, BitSet marks) {
    int end = matcher.useTransparentBounds(true).useAnchoringBounds(false).regionEnd();
    try {
      for (int at = 0; at < end; at++) {
        boolean found = cut ? matcher.region(at, end).lookingAt() : matcher.find(at);
        if (cut ? matcher.hitEnd() : !found) {
          // A match that runs into the cut may be completed by the text beyond it.
          marks.set(cut ? at : end, end);
          return;
        } else if (found) {
          markGroups(matcher, marks);
          at = Math.max(matcher.start(), matcher.end() - 1);
        }
      }
    } catch (StackOverflowError e) {
      // The pattern could not tell which part is secret.
      marks.set(0, end);
    }
  }

  private static void markGroups(Matcher match, BitSet marks) {
    boolean grouped = false;
    for (int group = match.groupCount(); group >= (grouped ? 1 : 0); group--) {
      if (match.start(group) >= 0) {
        marks.set(match.start(group), match.end(group));
        grouped = true;
      }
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
