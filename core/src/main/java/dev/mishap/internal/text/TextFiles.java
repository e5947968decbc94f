package dev.mishap.internal.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads files that people edit, however their editor saved them. */
public final class TextFiles {
  private TextFiles() {}

  /** Returns the bytes of a file of at most {@code maxBytes}. */
  public static byte[] bytes(URL file, int maxBytes) throws IOException {
    URLConnection connection = file.openConnection();
    // A cached connection would keep a jar open after its application is undeployed.
    connection.setUseCaches(false);
    try (InputStream in = connection.getInputStream()) {
      return bytes(in, maxBytes);
    }
  }

  /** Reads a stream of at most {@code maxBytes}, as {@link #decode} does. */
  public static String read(InputStream in, int maxBytes) throws IOException {
    return decode(bytes(in, maxBytes));
  }

  /** Decodes UTF-16, or UTF-8 with Windows-1252 for each byte that is not valid. */
  public static String decode(byte[] bytes) throws IOException {
    Charset wide = utf16(bytes);
    String text = wide != null ? new String(bytes, wide) : lenient(bytes);
    while (text.startsWith("\ufeff")) {
      text = text.substring(1);
    }
    if (text.indexOf('\0') >= 0) {
      throw new IOException("it holds NUL bytes, so it is not text; save it as UTF-8");
    }
    return text;
  }

  /** Whether {@link #decode} is certainly right. If not, ask {@link LegacyText}. */
  public static boolean isUnicode(byte[] bytes) {
    if (utf16(bytes) != null) {
      return true;
    }
    String text = new String(bytes, UTF_8);
    // ISO-2022-JP is valid UTF-8 too, and shows itself by this escape sequence.
    return Arrays.equals(text.getBytes(UTF_8), bytes) && !text.contains("\u001b$B");
  }

  /** Byte by byte, so that one pasted character does not garble a whole UTF-8 file. */
  static String lenient(byte[] bytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      // A superset of ISO-8859-1, the traditional encoding of properties files.
      out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
    }
    return out.flip().toString();
  }

  private static byte[] bytes(InputStream in, int maxBytes) throws IOException {
    byte[] bytes = in.readNBytes(maxBytes + 1);
    if (bytes.length > maxBytes) {
      throw new IOException("it is larger than the limit of " + maxBytes + " bytes");
    }
    return bytes;
  }

  private static @Nullable Charset utf16(byte[] bytes) {
    if (bytes.length < 2) {
      return null;
    }
    int first = bytes[0] & 0xff;
    int second = bytes[1] & 0xff;
    if ((first == 0xff && second == 0xfe) || (first != 0 && second == 0)) {
      return UTF_16LE;
    }
    return (first == 0xfe && second == 0xff) || (first == 0 && second != 0) ? UTF_16BE : null;
  }
}
