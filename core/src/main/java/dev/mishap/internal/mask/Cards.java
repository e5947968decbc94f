package dev.mishap.internal.mask;

/** Payment card numbers: an issuer's prefix and length, and a right check digit. */
final class Cards {
  /** Each row has the first and the last prefix of four digits, then the least and most digits. */
  private static final int[][] ISSUERS = {
    {4000, 4999, 13, 13}, // Visa
    {4000, 4999, 16, 16},
    {4000, 4999, 19, 19},
    {5100, 5599, 16, 16}, // Mastercard
    {2221, 2720, 16, 16},
    {3400, 3499, 15, 15}, // American Express
    {3700, 3799, 15, 15},
    {6011, 6011, 16, 19}, // Discover
    {6440, 6599, 16, 19},
    {3528, 3589, 16, 19}, // JCB
    {3000, 3059, 14, 16}, // Diners Club
    {3600, 3699, 14, 16},
    {3800, 3999, 14, 14},
    {6200, 6299, 16, 19}, // UnionPay
    {2200, 2204, 16, 16}, // Mir
    {6759, 6763, 16, 19} // Maestro
  };

  private Cards() {}

  /** For a word that starts with a digit from 2 to 6. */
  static void number(Passage text, int start) {
    int end = text.skip(start, "0123456789");
    char separator = text.at(end);
    if (end - start == 4 && (separator == ' ' || separator == '-')) {
      // A further group of four makes it some longer number. Three digits may be a security code.
      int digits = 4;
      while (digits < 24 && text.at(end) == separator) {
        int group = text.skip(end + 1, "0123456789") - end - 1;
        if (group < 4 || group > 6) {
          break;
        }
        digits += group;
        end += 1 + group;
      }
    }
    if (!Character.isLetterOrDigit(text.at(end))
        && !(text.is(end, "-._") && Character.isLetterOrDigit(text.at(end + 1)))
        && isCard(text, start, end)) {
      text.mark(start, end);
    }
  }

  private static boolean isCard(Passage text, int start, int end) {
    int digits = 0;
    int sum = 0;
    for (int i = end - 1; i >= start && end - start >= 13; i--) {
      if (Passage.isDigit(text.at(i))) {
        int value = (text.at(i) - '0') * (digits++ % 2 + 1);
        sum += value > 9 ? value - 9 : value;
      }
    }
    if (digits < 13 || sum % 10 != 0) {
      return false;
    }
    int prefix = Integer.parseInt(text.text(), start, start + 4, 10);
    for (int[] issuer : ISSUERS) {
      if (prefix >= issuer[0]
          && prefix <= issuer[1]
          && digits >= issuer[2]
          && digits <= issuer[3]) {
        return true;
      }
    }
    return false;
  }
}
