package dev.mishap.jaxrs;

import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.ReaderInterceptorContext;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Notes what the request's body was read as, or why it could not be. */
final class BodyReading implements ReaderInterceptor {
  @Override
  public @Nullable Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
    if (!(context.getProperty(Exchange.PROPERTY) instanceof Exchange exchange)) {
      return context.proceed();
    }
    InputStream original = context.getInputStream();
    InputStream watched = original == null ? null : new WatchedInput(original, exchange.client());
    context.setInputStream(watched);
    try {
      Object body = context.proceed();
      exchange.bodyWasRead(body);
      return body;
    } catch (IOException | RuntimeException e) {
      exchange.client().parsing(e);
      throw e;
    } finally {
      // Jersey closes any stream but its own.
      if (context.getInputStream() == watched) {
        context.setInputStream(original);
      }
    }
  }

  private static final class WatchedInput extends FilterInputStream {
    private final ClientFaults client;
    private volatile boolean closed;

    WatchedInput(InputStream in, ClientFaults client) {
      super(in);
      this.client = client;
    }

    @Override
    public int read() throws IOException {
      try {
        int read = in.read();
        client.received(read < 0 ? -1 : 1);
        return read;
      } catch (IOException e) {
        throw noted(e);
      }
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      try {
        int count = in.read(bytes, offset, length);
        client.received(count);
        return count;
      } catch (IOException e) {
        throw noted(e);
      }
    }

    @Override
    public long skip(long count) throws IOException {
      try {
        return in.skip(count);
      } catch (IOException e) {
        throw noted(e);
      }
    }

    @Override
    public void close() throws IOException {
      closed = true;
      in.close();
    }

    private IOException noted(IOException thrown) {
      return closed ? thrown : client.reading(thrown);
    }
  }
}
