package dev.mishap.internal.mask;

import java.util.regex.Pattern;

/** Payment card numbers: an issuer's prefix and length, and a right check digit. */
final class Cards {
  private static final Pattern ISSUED =
      Pattern.compile(
          """
          4 \\d{12} (\\d{3}){0,2}                                    # Visa
          | (5[1-5] | 2[2-7]) \\d{14}                                # Mastercard and Mir
          | 3[47] \\d{13} | (?=30[0-5]|36) \\d{14,16} | 3[89] \\d{12}  # American Express and Diners
          | (?=6011|62|64[4-9]|65|6759|676[0-3]|35[2-8]) \\d{16,19}  # Discover, UnionPay, Maestro, JCB
          """,
          Pattern.COMMENTS);

  /** A further group of four makes it some longer number. Three digits may be a security code. */
  private static final Pattern DIGITS =
      Pattern.compile(
          "(?>\\d{4}([ -])\\d{4,6}(\\1\\d{4,6}(?!\\d)){0,4}|\\d+)(?![-._]?[\\p{L}\\d])");

  private Cards() {}

  /** For a word that starts with a digit from 2 to 6. */
  static void number(Passage text, int start) {
    int end = text.skip(start, "0123456789 -") - start < 13 ? -1 : text.after(DIGITS, start);
    if (end >= 0 && isCard(text.text().substring(start, end).replace(" ", "").replace("-", ""))) {
      text.mark(start, end);
    }
  }

  private static boolean isCard(String digits) {
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      int value = (digits.charAt(digits.length() - 1 - i) - '0') * (i % 2 + 1);
      sum += value > 9 ? value - 9 : value;
    }
    return sum % 10 == 0 && ISSUED.matcher(digits).matches();
  }
}
