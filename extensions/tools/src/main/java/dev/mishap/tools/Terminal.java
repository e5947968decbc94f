package dev.mishap.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.regex.Pattern;

/** Prints text from users' files so that it cannot steer the terminal. */
final class Terminal {
  private static final Pattern STEERING =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\u2028-\\u202e\\u2066-\\u2069&&[^\\t]]");

  private Terminal() {}

  static void print(PrintWriter to, String line) {
    to.println(plain(line));
    to.flush();
  }

  static String plain(String text) {
    return UnicodeEscapes.spell(text, STEERING);
  }

  static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Looks System.out up for each write, as MishapCli replaces it to notice a full disk. */
  static PrintWriter utf8Output() {
    OutputStream current =
        new OutputStream() {
          @Override
          public void write(int b) {
            System.out.write(b);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            System.out.write(bytes, offset, length);
          }

          @Override
          public void flush() {
            System.out.flush();
          }
        };
    return new PrintWriter(current, true, UTF_8);
  }
}
