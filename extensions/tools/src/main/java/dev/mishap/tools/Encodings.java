package dev.mishap.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out how an editor saved a file. */
final class Encodings {
  static final Charset WINDOWS = Charset.forName("windows-1252");

  private Encodings() {}

  /** Returns a charset that gives back exactly these bytes. A byte-order mark stays in the text. */
  static Charset ofSource(byte[] bytes, @Nullable Charset stated) throws IOException {
    Charset wide = utf16(bytes);
    List<Charset> candidates =
        wide != null
            ? List.of(wide)
            : stated != null ? List.of(stated) : List.of(UTF_8, WINDOWS, ISO_8859_1);
    for (Charset charset : candidates) {
      if (charset.canEncode()
          && Arrays.equals(new String(bytes, charset).getBytes(charset), bytes)) {
        return charset;
      }
    }
    throw new IOException("it is not valid " + candidates.get(0));
  }

  /** Decodes as Mishap does at run time, where one file may mix UTF-8 and Windows-1252. */
  static String decodeProperties(byte[] bytes) {
    Charset wide = utf16(bytes);
    if (wide != null) {
      return new String(bytes, wide);
    }
    ByteBuffer rest = ByteBuffer.wrap(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    for (CharsetDecoder utf8 = UTF_8.newDecoder(); utf8.decode(rest, text, true).isError(); ) {
      text.put(WINDOWS.decode(ByteBuffer.wrap(new byte[] {rest.get()})));
    }
    return text.flip().toString();
  }

  private static @Nullable Charset utf16(byte[] bytes) {
    int start = bytes.length < 2 ? 0 : Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort());
    if (start == 0xfeff || (start > 0 && start < 0x100)) {
      return UTF_16BE;
    }
    return start == 0xfffe || (start > 0 && start % 0x100 == 0) ? UTF_16LE : null;
  }
}
