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

  boolean notesIn(ClientFaults record) {
    return faults == record;
  }

  @Override
  public int read() throws IOException {
    return faults.bodyRead((int) watch(in::read));
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = (int) watch(() -> in.read(bytes, offset, length));
    faults.bodyRead(bytes, offset, count);
    return count;
  }

  @Override
  public byte[] readAllBytes() throws IOException {
    byte[] all = super.readAllBytes();
    if (all.length == 0) {
      faults.bodyRead(all, 0, 0);
    }
    return all;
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
