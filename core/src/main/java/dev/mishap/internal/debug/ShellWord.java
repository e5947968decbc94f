package dev.mishap.internal.debug;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.internal.text.Text;
import java.nio.charset.Charset;
import java.util.Arrays;

/** Quotes bytes as one word of a POSIX shell, in text that survives a page and a clipboard. */
final class ShellWord {
  private ShellWord() {}

  /** The bytes must not include a zero, which no argument of a command can hold. */
  static String of(byte[] bytes) {
    Charset charset = isUtf8(bytes) ? UTF_8 : ISO_8859_1;
    StringBuilder out = new StringBuilder("'");
    for (int point : new String(bytes, charset).codePoints().toArray()) {
      String letter = Character.toString(point);
      if (point == '\'') {
        out.append("'\\''");
      } else if (point != '\t'
          && (point < 0x80 || charset.equals(UTF_8))
          && Text.block(letter).equals(letter)) {
        out.append(letter);
      } else {
        // Not $'...', which dash lacks. A pasted tab would ask the shell for a completion.
        out.append("'\"$(printf '");
        for (byte each : letter.getBytes(charset)) {
          out.append('\\').append(Integer.toOctalString(each & 0xff));
        }
        out.append("')\"'");
      }
    }
    return out.append('\'').toString();
  }

  static boolean isUtf8(byte[] bytes) {
    return Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes);
  }
}
