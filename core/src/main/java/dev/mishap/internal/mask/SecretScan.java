package dev.mishap.internal.mask;

import java.util.HashMap;
import java.util.Map;

/**
 * One pass over a text that marks whatever has the form of a secret. It only finds the words that
 * may start one; each form has a class of its own. It allocates nothing for an ordinary word.
 */
final class SecretScan {
  private static final int LONGEST_KEY = 96;

  /** The second halves of labels such as "Secret Key" and "card number". */
  private static final Words SECOND_WORDS = new Words("key id number code");

  private final Passage text;
  private final SecretKeys keys;
  private final Map<String, KeyKind> kinds = new HashMap<>();
  private boolean namesField;

  SecretScan(Passage text, SecretKeys keys) {
    this.text = text;
    this.keys = keys;
  }

  /** Returns whether the text may name a secret field, whose value it may quote elsewhere. */
  boolean run() {
    String all = text.text();
    Sieve sieve = keys.sieve();
    int start = 0;
    int recent = 0;
    int passed = 0;
    for (int i = 0; i < all.length() && !text.isDone(); i++) {
      char c = all.charAt(i);
      if (Sieve.isLetter(c)) {
        recent = Sieve.next(recent, c);
        passed |= sieve.test(recent);
      } else if (c == ' ' || !continuesWord(c, start, i)) {
        if (i > start && (passed != 0 || mayMatter(start, i, c))) {
          word(start + escapeAt(start, i), i, passed != 0);
        }
        if (c == '@' && !text.starts(i, "@sha256:")) {
          Addresses.userInfo(text, i);
        }
        start = i + 1;
        recent = 0;
        passed = 0;
      } else if (c >= 0x80 && i + 1 < all.length() && !Passage.isWordChar(all.charAt(i + 1))) {
        // The sieve knows only ASCII, so other names are looked at if a sign follows them.
        passed |= text.is(text.skip(i + 1, "\"' "), "=:：") ? 1 : 0;
      } else {
        passed |= sieve.test(0);
      }
    }
    if (start < all.length()) {
      word(start + escapeAt(start, all.length()), all.length(), true);
    }
    return namesField;
  }

  /** A dot neither starts a word, nor is part of one if it leads from a name to its value. */
  private boolean continuesWord(char c, int start, int i) {
    return c == '.' ? i > start && text.at(i + 1) != '.' : Passage.isWordChar(c);
  }

  /** For a word that has no secret's name in it. */
  private boolean mayMatter(int start, int end, char next) {
    char first = text.text().charAt(start);
    return end - start >= Tokens.SHORTEST
        || first == '-'
        || (first >= '2' && first <= '6' && end - start >= 4)
        || next == '('
        || (next == '/' && text.at(end - 4) == '.')
        || (next == '=' && text.is(start - 1, "?&"))
        // The ends of "db.pw", "session ID" and "card number", which the sieve cannot know.
        || text.ends(end, "pw")
        || text.ends(end, "id")
        || text.ends(end, "mber");
  }

  /** The rest of an escape such as %3F or \n is no part of the word. */
  private int escapeAt(int start, int end) {
    char before = text.at(start - 1);
    if (before == '%' && end - start > 3 && text.is(start, "0235")) {
      return 2;
    }
    return before == '\\' && end - start > 2 && text.is(start, "nt") && !text.starts(start, "token")
        ? 1
        : 0;
  }

  /** Only a word that has passed the sieve can be a cue or a secret's name by itself. */
  private void word(int start, int wordEnd, boolean passed) {
    // A sentence's full stop, or the first half of an arrow.
    int end = wordEnd;
    while (end > start + 1
        && (text.at(end - 1) == '.' || (end == wordEnd && text.starts(end - 1, "->")))) {
      end--;
    }
    char first = text.at(start);
    if (end - start >= Tokens.SHORTEST) {
      Tokens.word(text, start, wordEnd);
    }
    if (first >= '2' && first <= '6' && end - start >= 4) {
      Cards.number(text, start);
    }
    if (passed && text.isIn(Cues.WORDS, start, end)) {
      Cues.follow(text, start, end);
    }
    if (text.at(end) == '/' && text.at(end - 4) == '.') {
      Addresses.webhook(text, end);
    }
    if (text.at(end) == '(') {
      Calls.arguments(text, start, end);
    }
    int key = labelStart(start, end);
    KeyKind kind = passed || key < start || text.ends(end, "pw") ? kind(key, end) : KeyKind.NONE;
    namesField |= kind != KeyKind.NONE && Quotations.mayNameField(text, key);
    if (text.ends(end, "-----BEGIN")) {
      Tokens.pem(text, end - "-----BEGIN".length(), end);
    } else if (first == '-' && !text.starts(start, "---")) {
      boolean assigned = text.is(end, "=:");
      if (!assigned || kind == KeyKind.NONE) {
        CommandLines.option(text, kind, start, end);
        return;
      }
    }
    if (kind != KeyKind.NONE && (kind != KeyKind.KEY || !text.equals(key, end, "key"))) {
      Pairs.afterKey(text, kind, key, end);
    } else if (text.starts(start - 1, "&p=") && text.find("u=", start - 64, start) >= 0) {
      // InfluxDB's and others' u=user&p=x.
      Values.assigned(text, KeyKind.TOKEN, start, end + 1);
    } else if (kind == KeyKind.KEY && text.ends(start, "PRAGMA ")) {
      Pairs.afterKey(text, KeyKind.PASSWORD, start, end);
    } else if (kind == KeyKind.KEY && text.at(end) == '=' && text.is(start - 1, "?&")) {
      // Outside a query, the bare word "key" labels almost anything.
      Values.assigned(text, KeyKind.MENTION, start, end + 1);
    }
  }

  private int labelStart(int start, int end) {
    if (end - start > 6 || text.at(start - 1) != ' ' || !text.isIn(SECOND_WORDS, start, end)) {
      return start;
    }
    int earlier = text.wordStart(start - 1);
    KeyKind joined = earlier < start - 1 ? kind(earlier, end) : KeyKind.NONE;
    return joined == KeyKind.NONE || joined == KeyKind.KEY || joined == KeyKind.MENTION
        ? start
        : earlier;
  }

  private KeyKind kind(int keyStart, int end) {
    String key = text.text().substring(Math.max(keyStart, end - LONGEST_KEY), end);
    return kinds.computeIfAbsent(key, keys::kind);
  }
}
