package com.example.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/**
 * Sentry's envelope endpoint, which accepts everything at once. It shares the cores with the server
 * that is being measured, so it unpacks nothing until it is asked to count.
 */
final class SentryMock implements AutoCloseable {
  private static final Pattern LENGTH = Pattern.compile("(?i)content-length: (\\d+)");
  private static final byte[] ACCEPTED =
      "HTTP/1.1 200 OK\r\nContent-Length: 2\r\nConnection: close\r\n\r\n{}".getBytes(UTF_8);

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Queue<byte[]> envelopes = new ConcurrentLinkedQueue<>();
  private volatile boolean keeping;

  SentryMock() throws IOException {
    new Thread(this::serve, "sentry-mock").start();
  }

  String dsn() {
    return "http://key@127.0.0.1:" + listener.getLocalPort() + "/1";
  }

  void startKeeping() {
    keeping = true;
  }

  /** Counts the events in the envelopes that were kept. Others report only what the SDK dropped. */
  long countEvents() throws IOException {
    long events = 0;
    for (byte[] envelope : envelopes) {
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(envelope))) {
        events += new String(in.readAllBytes(), UTF_8).contains("\"type\":\"event\"") ? 1 : 0;
      }
    }
    return events;
  }

  /**
   * The SDK sends from one thread, and asks for the connection to be closed after each envelope.
   */
  private void serve() {
    while (!listener.isClosed()) {
      try (Socket socket = listener.accept()) {
        InputStream in = new BufferedInputStream(socket.getInputStream());
        byte[] envelope = in.readNBytes(readLength(in));
        if (keeping) {
          envelopes.add(envelope);
        }
        socket.getOutputStream().write(ACCEPTED);
      } catch (IOException e) {
        if (!listener.isClosed()) {
          throw new UncheckedIOException(e);
        }
      }
    }
  }

  private static int readLength(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    for (int next; head.indexOf("\r\n\r\n", head.length() - 4) < 0 && (next = in.read()) >= 0; ) {
      head.append((char) next);
    }
    Matcher length = LENGTH.matcher(head);
    return length.find() ? Integer.parseInt(length.group(1)) : 0;
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
