package dev.mishap.internal.text;

import java.util.Arrays;

/** Divides a number of bytes among texts, so that a long one cannot crowd out the others. */
public final class Shares {
  /** Room for a few characters and the mark of the cut. */
  private static final int LEAST = 8;

  private Shares() {}

  /**
   * Returns the most bytes that each text may keep if all are to fit. Short texts stay whole, and
   * the long ones share what is left. It is at least 8, so very many texts may still not fit.
   */
  public static int each(int bytes, String... texts) {
    int[] sizes = new int[texts.length];
    for (int i = 0; i < texts.length; i++) {
      sizes[i] = size(texts[i], bytes);
    }
    Arrays.sort(sizes);
    int left = bytes;
    for (int i = 0; i < sizes.length; i++) {
      int share = left / (sizes.length - i);
      if (sizes[i] > share) {
        return Math.max(LEAST, share);
      }
      left -= sizes[i];
    }
    return Math.max(LEAST, bytes);
  }

  /** Counts bytes of UTF-8, and stops once there are more than enough. */
  private static int size(String text, int enough) {
    int bytes = 0;
    for (int i = 0; i < text.length() && bytes <= enough; i++) {
      char c = text.charAt(i);
      bytes += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
    }
    return bytes;
  }
}
