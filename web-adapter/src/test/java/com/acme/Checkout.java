package com.acme;

import dev.mishap.exception.HttpException;
import java.net.ConnectException;

/** Application code, for tests that need frames outside Mishap's own packages. */
public final class Checkout {
  private Checkout() {}

  public static void run(String text) {
    try {
      parse(text);
    } catch (RuntimeException e) {
      HttpException failure =
          new HttpException(502, "SHOP.CHECKOUT.FAILED", text, e)
              .withContext(text, text)
              .withHint(text);
      failure.addSuppressed(new ConnectException(text));
      throw failure;
    }
  }

  private static int parse(String text) {
    return Integer.parseInt(text); // </code></pre><script>alert('source')</script>
  }
}
