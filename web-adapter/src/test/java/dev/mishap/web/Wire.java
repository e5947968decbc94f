package dev.mishap.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What a client got on a connection, read without an HTTP client's corrections.
 *
 * @param head the status line, then the headers in order of their names, without the date
 * @param body without its chunks' framing, and with any trailers
 * @param whole whether the body ended as its framing promised
 * @param reused whether the connection then served {@link #PING}
 */
record Wire(List<String> head, String body, boolean whole, boolean reused) {
  static final String PING = "/do/ping";
  static final Routes.Route PONG =
      (in, out) -> {
        out.setHeader("X-Pong", "yes");
        out.setStatus(299);
      };

  /** Sends a last request after the one that is under way, and reads the answers to both. */
  static Wire finish(Socket socket) throws IOException {
    try {
      socket
          .getOutputStream()
          .write(
              ("GET " + PING + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
                  .getBytes(ISO_8859_1));
    } catch (SocketException closed) {
      // What the server sent before it hung up can still be read.
    }
    return parse(readToEnd(socket));
  }

  static String readToEnd(Socket socket) throws IOException {
    ByteArrayOutputStream received = new ByteArrayOutputStream();
    try {
      socket.getInputStream().transferTo(received);
    } catch (SocketException reset) {
      // That is one of the ways to hang up.
    }
    return received.toString(ISO_8859_1);
  }

  /** Reads until one answer is whole, or the server hangs up. */
  static String readOne(Socket socket) throws IOException {
    String received = "";
    byte[] buffer = new byte[8192];
    for (int count = 0; count >= 0 && !parse(received).whole(); ) {
      count = socket.getInputStream().read(buffer);
      received += new String(buffer, 0, Math.max(0, count), ISO_8859_1);
    }
    return received;
  }

  static Wire parse(String all) {
    int pong = all.lastIndexOf("HTTP/1.1 299");
    String text = (pong < 0 ? all : all.substring(0, pong)).replaceAll("\r\nDate: [^\r]*", "");
    int split = text.indexOf("\r\n\r\n");
    if (split < 0) {
      return new Wire(List.of(text), "", false, pong >= 0);
    }
    List<String> head = new ArrayList<>(List.of(text.substring(0, split).split("\r\n")));
    head.subList(1, head.size())
        .sort((a, b) -> a.split(":", 2)[0].compareToIgnoreCase(b.split(":", 2)[0]));
    String body = text.substring(split + 4);
    Wire framed = new Wire(head, body, true, pong >= 0);
    if (framed.header("Transfer-Encoding").equals("chunked")) {
      return framed.unchunked();
    }
    String length = framed.header("Content-Length");
    return new Wire(
        head, body, !length.matches("\\d+") || body.length() >= Long.parseLong(length), pong >= 0);
  }

  int status() {
    return Integer.parseInt(head.get(0).split(" ", -1)[1]);
  }

  /** Returns the first value, or "". */
  String header(String name) {
    String prefix = name.toLowerCase(Locale.ROOT) + ":";
    return head.stream()
        .filter(line -> line.toLowerCase(Locale.ROOT).startsWith(prefix))
        .map(line -> line.substring(prefix.length()).trim())
        .findFirst()
        .orElse("");
  }

  /** Whether both were broken off, and differently. */
  boolean cutOtherwiseThan(Wire other) {
    return !whole && !other.whole && !equals(other);
  }

  private Wire unchunked() {
    StringBuilder joined = new StringBuilder();
    int at = 0;
    for (int end = body.indexOf("\r\n");
        end > 0 && body.substring(at, end).matches("\\p{XDigit}{1,7}");
        end = body.indexOf("\r\n", at)) {
      int size = Integer.parseInt(body.substring(at, end), 16);
      if (size == 0) {
        return new Wire(head, joined + body.substring(end + 2).trim(), true, reused);
      }
      joined.append(body, end + 2, Math.min(body.length(), end + 2 + size));
      at = Math.min(body.length(), end + size + 4);
    }
    return new Wire(head, joined + body.substring(at), false, reused);
  }

  @Override
  public String toString() {
    return "%s %s%s%s"
        .formatted(head, brief(body), whole ? "" : " (cut)", reused ? "" : " (closed)");
  }

  static String brief(String text) {
    return text.length() <= 200 ? text : text.length() + " characters, hash " + text.hashCode();
  }
}
