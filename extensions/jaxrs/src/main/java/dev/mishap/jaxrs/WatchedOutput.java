package dev.mishap.jaxrs;

import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.io.OutputStream;

/** The server's stream for an entity. Notes a client that has left. */
final class WatchedOutput extends OutputStream {
  private final OutputStream out;
  private final ClientFaults client;
  private long room;
  private boolean used;
  private boolean closed;
  private volatile boolean muted;

  /**
   * @param length the declared length, or -1
   */
  WatchedOutput(OutputStream out, long length, ClientFaults client) {
    this.out = out;
    this.client = client;
    this.room = length < 0 ? Long.MAX_VALUE : length;
  }

  /** Returns the Content-Length among the headers, or -1. */
  static long declaredLength(ContainerResponseContext response) {
    Object length = response.getHeaders().getFirst(HttpHeaders.CONTENT_LENGTH);
    try {
      return length == null ? -1 : Long.parseLong(length.toString());
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  /** Sends what has been written, and drops whatever follows. */
  void mute() {
    try {
      flush();
    } catch (IOException | RuntimeException e) {
      // The transfer is being given up.
    }
    muted = true;
  }

  /** Counts bytes that go past this stream. */
  void count(int length) {
    room -= length;
    used = true;
  }

  boolean isUsed() {
    return used;
  }

  /** Servers also throw for a write after the end, or past Content-Length, and those are bugs. */
  <T extends Throwable> T noted(T thrown) {
    return closed || room < 0 ? thrown : client.writing(thrown);
  }

  @Override
  public void write(int b) throws IOException {
    count(1);
    try {
      if (!muted) {
        out.write(b);
      }
    } catch (IOException e) {
      throw noted(e);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    count(length);
    try {
      if (!muted) {
        out.write(bytes, offset, length);
      }
    } catch (IOException e) {
      throw noted(e);
    }
  }

  @Override
  public void flush() throws IOException {
    try {
      if (!muted) {
        out.flush();
      }
    } catch (IOException e) {
      throw noted(e);
    }
  }

  @Override
  public void close() throws IOException {
    closed = true;
    if (!muted) {
      out.close();
    }
  }
}
