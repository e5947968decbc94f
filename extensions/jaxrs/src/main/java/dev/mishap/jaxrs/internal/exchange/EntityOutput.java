package dev.mishap.jaxrs.internal.exchange;

import dev.mishap.port.ClientFaults;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.io.OutputStream;

/** The server's stream for an entity. It notes a client that has left, and can be cut off. */
public final class EntityOutput extends OutputStream {
  private volatile OutputStream out;
  private long written;

  /** The length is the declared one, or -1. */
  public EntityOutput(OutputStream server, long length, ClientFaults faults) {
    this.out = faults.watch(server, () -> length);
  }

  /** Returns the Content-Length among the headers, or -1. */
  public static long declaredLength(ContainerResponseContext response) {
    Object length = response.getHeaders().getFirst(HttpHeaders.CONTENT_LENGTH);
    return length != null && length.toString().matches("\\d{1,18}")
        ? Long.parseLong(length.toString())
        : -1;
  }

  /** Sends what has been written, and drops whatever follows, the end of the body too. */
  public void mute() {
    try {
      flush();
    } catch (IOException | RuntimeException e) {
      // The transfer is being given up.
    }
    out = OutputStream.nullOutputStream();
  }

  /** Counts bytes of the entity that are written, here or past this stream. */
  public void count(int more) {
    written += more;
  }

  public long written() {
    return written;
  }

  @Override
  public void write(int b) throws IOException {
    count(1);
    out.write(b);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    count(length);
    out.write(bytes, offset, length);
  }

  @Override
  public void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
