package dev.mishap.web.internal.wrapper;

import dev.mishap.port.ClientFaults;
import dev.mishap.web.internal.state.Upload;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.CharBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The request's reader. Notes when it fails. It buffers nothing, since what it read ahead would be
 * lost to whoever holds the container's reader.
 */
final class GuardedReader extends BufferedReader {
  private final BufferedReader reader;
  private final Upload upload;
  private final ClientFaults faults;

  GuardedReader(BufferedReader reader, Upload upload, ClientFaults faults) {
    super(reader, 1);
    this.reader = reader;
    this.upload = upload;
    this.faults = faults;
  }

  boolean wraps(BufferedReader other) {
    return reader == other;
  }

  @Override
  public int read() throws IOException {
    int next = upload.sawEndIf(upload.read(reader::read), -1);
    return faults.bodyRead(next);
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = upload.sawEndIf(upload.read(() -> reader.read(buffer, offset, length)), -1);
    if (count > 0) {
      faults.bodyRead(CharBuffer.wrap(buffer, offset, count));
    }
    return count;
  }

  @Override
  public @Nullable String readLine() throws IOException {
    String line = upload.sawEndIf(upload.read(reader::readLine), null);
    if (line != null) {
      faults.bodyRead(line);
    }
    return line;
  }

  @Override
  public long skip(long count) throws IOException {
    return upload.read(() -> reader.skip(count));
  }

  @Override
  public boolean ready() throws IOException {
    return upload.read(reader::ready);
  }

  @Override
  public boolean markSupported() {
    return reader.markSupported();
  }

  @Override
  public void mark(int limit) throws IOException {
    reader.mark(limit);
  }

  @Override
  public void reset() throws IOException {
    reader.reset();
  }

  @Override
  public void close() throws IOException {
    upload.close(reader);
  }
}
