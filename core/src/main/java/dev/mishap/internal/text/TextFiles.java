package dev.mishap.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** Reads files that people edit, however their editor saved them. */
public final class TextFiles {
  private TextFiles() {}

  /** Reads a file of at most {@code maxBytes}. */
  public static String read(URL file, int maxBytes) throws IOException {
    java.net.URLConnection connection = file.openConnection();
    // A cached connection would keep a jar open after its application is undeployed.
    connection.setUseCaches(false);
    try (InputStream in = connection.getInputStream()) {
      return read(in, maxBytes);
    }
  }

  /** Reads a stream of at most {@code maxBytes}. */
  public static String read(InputStream in, int maxBytes) throws IOException {
    byte[] bytes = in.readNBytes(maxBytes + 1);
    if (bytes.length > maxBytes) {
      throw new IOException("it is larger than the limit of " + maxBytes + " bytes");
    }
    String text = decode(bytes);
    while (text.startsWith("\ufeff")) {
      text = text.substring(1);
    }
    if (text.indexOf('\0') >= 0) {
      throw new IOException("it holds NUL bytes, so it is not text; save it as UTF-8");
    }
    return text;
  }

  /** Reads a properties file, stripping the space around each key and value. */
  public static Map<String, String> properties(URL file, int maxBytes) throws IOException {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(read(file, maxBytes)));
    } catch (IllegalArgumentException e) {
      throw new IOException("it has a malformed Unicode escape; write a backslash as \\\\", e);
    }
    Map<String, String> result = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      if (!strip(key).isEmpty()) {
        result.put(strip(key), strip(properties.getProperty(key)));
      }
    }
    return result;
  }

  private static String strip(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && blank(text.charAt(start))) {
      start++;
    }
    while (end > start && blank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean blank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x1a;
  }

  private static String decode(byte[] bytes) {
    if (bytes.length >= 2) {
      int first = bytes[0] & 0xff;
      int second = bytes[1] & 0xff;
      if ((first == 0xff && second == 0xfe) || (first != 0 && second == 0)) {
        return new String(bytes, java.nio.charset.StandardCharsets.UTF_16LE);
      }
      if ((first == 0xfe && second == 0xff) || (first == 0 && second != 0)) {
        return new String(bytes, java.nio.charset.StandardCharsets.UTF_16BE);
      }
    }
    // Byte by byte, so that one pasted character does not garble a whole UTF-8 file.
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      // A superset of ISO-8859-1, the traditional encoding of properties files.
      out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
    }
    return out.flip().toString();
  }
}
