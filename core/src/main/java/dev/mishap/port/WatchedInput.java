package dev.mishap.port;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A request's body, whose failures are the client's until the application has closed it. */
final class WatchedInput extends FilterInputStream {
  private final ClientFaults faults;
  private volatile boolean closed;

  private interface Read {
    long run() throws IOException;
  }

  WatchedInput(InputStream in, ClientFaults faults) {
    super(in);
    this.faults = faults;
  }

  @Override
  public int read() throws IOException {
    return (int) watch(in::read);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return (int) watch(() -> in.read(bytes, offset, length));
  }

  @Override
  public long skip(long count) throws IOException {
    return watch(() -> in.skip(count));
  }

  /** A server may read the rest of the body as it is closed. */
  @Override
  public void close() throws IOException {
    try {
      watch(
          () -> {
            in.close();
            return 0;
          });
    } finally {
      closed = true;
    }
  }

  private long watch(Read read) throws IOException {
    try {
      return read.run();
    } catch (IOException | RuntimeException e) {
      if (!closed && (e instanceof IOException || ClientFaults.declaredStatus(e) != 0)) {
        faults.reading(e);
      }
      throw e;
    }
  }
}
