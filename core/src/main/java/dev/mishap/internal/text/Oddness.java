package dev.mishap.internal.text;

import java.lang.Character.UnicodeScript;
import java.nio.charset.Charset;

/** Scores how unlike a language a decoded text is. The right encoding gives the lowest score. */
final class Oddness {
  /** A text whose characters beyond ASCII score more than this on average is not the language. */
  static final int MOST_ON_AVERAGE = 5;

  static final String PUNCTUATION = "\u00a0‘’‚“”„«»–—―…•·€£©®™°№§×،؛؟־׳״\u200c\u200e\u200f";

  private static final int USUAL = 2;
  private static final int FOREIGN = 8;
  private static final int RARE = 9;
  private static final int IMPOSSIBLE = 30;

  private Oddness() {}

  static int of(String text, Alphabet alphabet) {
    // Slovak's ť in one encoding is » in another.
    boolean pairedQuotes = text.indexOf('«') >= 0 && text.indexOf('»') >= 0;
    int score = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      char before = i == 0 ? ' ' : text.charAt(i - 1);
      char after = i + 1 == text.length() ? ' ' : text.charAt(i + 1);
      if (c >= 0x80) {
        score += ofCharacter(c, alphabet);
        score += Character.isUpperCase(c) && !Character.isUpperCase(before) ? 1 : 0;
        boolean misplaced =
            ((c == '«' || c == '»') && !pairedQuotes)
                || ("©®™№§•".indexOf(c) >= 0 && Character.isLetter(after))
                || (c == '’' && !Character.isLetter(before) && Character.isLetter(after))
                // An accent in a Western word and the letter after it can pass for one ideograph.
                || (c >= 0x2e80
                    && before < 0x80
                    && after < 0x80
                    && (Character.isLetter(before) || Character.isLetter(after)));
        score += misplaced ? FOREIGN : 0;
      }
      if ((c >= 0x80 || before >= 0x80) && Character.isLetter(c) && Character.isLetter(before)) {
        score += ofPair(before, c);
      }
    }
    return score;
  }

  private static int ofCharacter(char c, Alphabet alphabet) {
    int type = Character.getType(c);
    if (c == 0xfffd || type == Character.CONTROL || type == Character.PRIVATE_USE) {
      return IMPOSSIBLE;
    }
    String letters = alphabet.letters();
    int rank = Math.max(letters.indexOf(c), letters.indexOf(Character.toLowerCase(c)));
    if (c >= 0x2e80) {
      return rank >= 0 ? 0 : ofEastAsian(c, alphabet.charsets().get(0));
    }
    if (rank >= 0) {
      return Math.min(rank / 6, 4);
    }
    return PUNCTUATION.indexOf(c) >= 0 || type == Character.NON_SPACING_MARK ? USUAL : FOREIGN;
  }

  /** Within a word, neither the script changes nor a capital follows a small letter. */
  private static int ofPair(char before, char c) {
    if (before >= 0x2e80 || c >= 0x2e80) {
      return 0;
    }
    boolean spaced =
        UnicodeScript.of(c) != UnicodeScript.THAI && UnicodeScript.of(before) != UnicodeScript.THAI;
    boolean mixed = spaced && (before < 0x250) != (c < 0x250);
    return mixed || (Character.isLowerCase(before) && Character.isUpperCase(c)) ? FOREIGN : 0;
  }

  /** Each national standard puts its everyday characters in a range of their own. */
  private static int ofEastAsian(char c, String charset) {
    if (c <= 0x3015 || (c >= 0xff01 && c <= 0xff5e)) {
      return USUAL;
    }
    return switch (charset) {
      case "windows-31j" -> {
        if (c >= 0x3041 && c <= 0x30fe) {
          yield 0;
        }
        boolean halfWidthKana = c >= 0xff61 && c <= 0xff9f;
        yield halfWidthKana ? MOST_ON_AVERAGE : in(c, charset, 0x889f, 0x9872) ? USUAL : RARE;
      }
      case "x-windows-949" -> in(c, "EUC-KR", 0xb0a1, 0xc8fe) ? USUAL : RARE;
      case "GB18030", "x-windows-950", "x-MS950-HKSCS" ->
          in(c, "GB2312", 0xb0a1, 0xd7f9) || in(c, "Big5", 0xa440, 0xc67e) ? USUAL : RARE;
      default -> RARE;
    };
  }

  private static boolean in(char c, String charset, int first, int last) {
    byte[] bytes =
        Charset.isSupported(charset)
            ? String.valueOf(c).getBytes(Charset.forName(charset))
            : new byte[0];
    int code = bytes.length == 2 ? (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff) : 0;
    return code >= first && code <= last;
  }
}
