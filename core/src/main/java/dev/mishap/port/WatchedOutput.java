package dev.mishap.port;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.LongSupplier;

/** A response's body, whose failures mean that the client has left, unless it was misused. */
final class WatchedOutput extends OutputStream {
  private final OutputStream out;
  private final LongSupplier length;
  private final ClientFaults faults;
  private long written;
  private boolean closed;

  WatchedOutput(OutputStream out, LongSupplier length, ClientFaults faults) {
    this.out = out;
    this.length = length;
    this.faults = faults;
  }

  @Override
  public void write(int b) throws IOException {
    written++;
    try {
      out.write(b);
    } catch (IOException e) {
      throw noted(e);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    written += count;
    try {
      out.write(bytes, offset, count);
    } catch (IOException e) {
      throw noted(e);
    }
  }

  @Override
  public void flush() throws IOException {
    try {
      out.flush();
    } catch (IOException e) {
      throw noted(e);
    }
  }

  @Override
  public void close() throws IOException {
    try {
      out.close();
    } catch (IOException e) {
      throw written < length.getAsLong() ? e : noted(e);
    } finally {
      closed = true;
    }
  }

  private IOException noted(IOException thrown) {
    long declared = length.getAsLong();
    boolean misused = closed || declared == 0 || (declared > 0 && written > declared);
    return misused ? thrown : faults.writing(thrown);
  }
}
