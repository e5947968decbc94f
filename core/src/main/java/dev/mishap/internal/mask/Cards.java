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
    return digits >= 13
        && sum % 10 == 0
        && ISSUED.matcher(text.text().substring(start, end).replaceAll("[ -]", "")).matches();
  }
}
