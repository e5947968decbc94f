package dev.mishap.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.internal.mask.Masker;
import java.util.List;

/** No text makes the scanner throw, and none hides a password that stands before or after it. */
public final class MaskTarget {
  private static final Masker MASKER = new Masker(List.of("iban"), List.of());
  private static final String SECRET = "zq9" + "Plant" + "7Kx";

  private MaskTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, UTF_8);
    MASKER.mask(text);
    MASKER.isSecret(text);
    String planted = "\n&password=" + SECRET + "&a=1\n";
    if (!text.contains(SECRET) && MASKER.mask(text + planted + text).contains(SECRET)) {
      throw new AssertionError("A password leaked");
    }
  }
}
