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

  /** A shorter value would match ordinary text, so it is searched for only as a whole word. */
  private static final int SHORTEST_LITERAL = 6;

  private static final int SHORTEST_PIN = 4;
  private static final int MOST_LITERALS = 128;
  private static final int MOST_ECHOES = 16;
  private static final int HEAD = 32;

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
    this(moreKeys, List.of(), patterns);
  }

  public Masker(Collection<String> moreKeys, Collection<String> exempt, List<Pattern> patterns) {
    this(new SecretKeys(moreKeys, exempt), List.copyOf(patterns), List.of(), new RecentTexts());
  }

  private Masker(
      SecretKeys keys, List<Pattern> patterns, List<String> literals, RecentTexts harmless) {
    this.harmless = harmless;
    this.keys = keys;
    this.patterns = patterns;
    this.literals = literals;
  }

  /** Returns a masker that also masks these values wherever they appear, but for short words. */
  public Masker with(Collection<String> values) {
    List<String> kept = new ArrayList<>(literals);
    for (String value : values) {
      boolean sought =
          value.length() >= SHORTEST_LITERAL
              || (value.length() >= SHORTEST_PIN && Passage.isDigit(value.charAt(0)));
      if (sought && kept.size() < literals.size() + MOST_LITERALS) {
        kept.add(value);
      }
    }
    return kept.size() == literals.size() ? this : new Masker(keys, patterns, kept, harmless);
  }

  /** Returns a masker that knows what a chain's messages reveal when they are read together. */
  public Masker withMessages(List<String> messages) {
    if (messages.size() < 2) {
      return this;
    }
    StringBuilder all = new StringBuilder();
    for (String message : messages) {
      all.append(message, 0, Math.min(message.length(), Quotations.REACH / 2)).append('\n');
    }
    List<String> known = scan(all.toString(), new BitSet(), false);
    known.addAll(literals);
    return new Masker(keys, patterns, known, harmless);
  }

  public boolean isSecret(String key) {
    return keys.matches(key);
  }

  public boolean isExempt(String key) {
    return keys.isExempt(key);
  }

  /** As the other, but a flag is no secret, and nor is a count under a name that mentions one. */
  public boolean isSecret(String key, @Nullable Object value) {
    return !(value instanceof Boolean)
        && (value instanceof Number ? namesSecret(key) : keys.matches(key));
  }

  /** Whether a name says outright that it is a secret's, and does not just mention one. */
  public boolean namesSecret(String key) {
    return keys.matches(key) && keys.kind(key).isCertain();
  }

  public KeyKind kind(String key) {
    return keys.kind(key);
  }

  /** Whether a text looks made up, so that it will not turn up by chance as a word would. */
  public static boolean looksMade(String text) {
    return Shapes.isMade(new Passage(text, new BitSet()), 0, Math.min(text.length(), Passage.LOOK));
  }

  /** Whether a text reads as the name of a field, which may follow "password" in a list of them. */
  public static boolean looksLikeName(String text) {
    return Vocabulary.isName(new Passage(text, new BitSet()), 0, text.length());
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
    return harmless.contains(text)
        && (literals.isEmpty() || literals.stream().noneMatch(value -> text.contains(head(value))));
  }

  /** Returns the same instance if the text holds no secret. */
  public String mask(String text) {
    return mask(text, text.length());
  }

  /** Returns the first {@code keep} characters, masked. Only a margin past them is read. */
  private String mask(String whole, int keep) {
    String text = whole.substring(0, (int) Math.min((long) keep + MARGIN, whole.length()));
    BitSet marks = new BitSet();
    if (!harmless.contains(text)) {
      for (String echo : scan(text, marks, false)) {
        markLiteral(text, echo, marks);
      }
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

  /**
   * Marks the secrets in a text, and returns the first few, since a library may quote them again.
   *
   * @param words whether to return a plain word such as "postgres" too, which may erase other text
   */
  List<String> scan(String text, BitSet marks, boolean words) {
    Passage passage = new Passage(text, marks);
    BitSet quoted = new BitSet();
    if (new SecretScan(passage, keys).run()) {
      Quotations.mark(new Passage(text, quoted), keys);
      marks.or(quoted);
    }
    List<String> found = new ArrayList<>(0);
    for (BitSet some : List.of(quoted, marks)) {
      for (int start, end = 0;
          found.size() < MOST_ECHOES && (start = some.nextSetBit(end)) >= 0; ) {
        end = some.nextClearBit(start);
        if (end - start >= 3 && (words || some == quoted || Shapes.isMade(passage, start, end))) {
          found.add(text.substring(start, end));
        }
      }
    }
    return found;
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

  /**
   * Finds a value by its head, and marks as much of the rest as follows. A caller chooses both
   * strings, and could make a search for the whole value quadratic.
   */
  private static void markLiteral(String text, String literal, BitSet marks) {
    String head = head(literal);
    for (int start, end = 0; (start = text.indexOf(head, end - head.length() + 1)) >= 0; ) {
      end = start + head.length();
      while (end < Math.min(start + literal.length(), text.length())
          && text.charAt(end) == literal.charAt(end - start)) {
        end++;
      }
      if (head.length() >= SHORTEST_LITERAL || (endsWord(text, start - 1) && endsWord(text, end))) {
        marks.set(start, end);
      }
    }
  }

  private static String head(String literal) {
    return literal.substring(0, Math.min(literal.length(), HEAD));
  }

  private static boolean endsWord(String text, int i) {
    return i < 0 || i >= text.length() || !Character.isLetterOrDigit(text.charAt(i));
  }
}
