package dev.mishap.jaxrs;

import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.CompletionStage;
import org.jboss.resteasy.spi.AsyncOutputStream;
import org.jboss.resteasy.spi.HttpResponse;
import org.jspecify.annotations.Nullable;

/** A watched stream that leaves RESTEasy its choice of non-blocking output. */
final class ResteasyOutput {
  private final HttpResponse response;
  private final OutputStream original;
  private final WatchedOutput watched;

  private ResteasyOutput(HttpResponse response, OutputStream original, WatchedOutput watched) {
    this.response = response;
    this.original = original;
    this.watched = watched;
  }

  /** Returns null if the response takes no body, as for HEAD on some servers. */
  static @Nullable ResteasyOutput watch(HttpResponse response, long length, ClientFaults client)
      throws IOException {
    OutputStream original = response.getOutputStream();
    if (original == null) {
      return null;
    }
    WatchedOutput watched = new WatchedOutput(original, length, client);
    response.setOutputStream(
        original instanceof AsyncOutputStream async ? new NonBlocking(async, watched) : watched);
    return new ResteasyOutput(response, original, watched);
  }

  boolean isUsed() {
    return watched.isUsed();
  }

  void mute() {
    watched.mute();
    response.setOutputStream(watched);
  }

  /** Takes away this stream, and any that the application's filters have put around it. */
  void restore() {
    response.setOutputStream(original);
  }

  private static final class NonBlocking extends AsyncOutputStream {
    private final AsyncOutputStream original;
    private final WatchedOutput watched;

    NonBlocking(AsyncOutputStream original, WatchedOutput watched) {
      this.original = original;
      this.watched = watched;
    }

    @Override
    public CompletionStage<Void> asyncWrite(byte[] bytes, int offset, int length) {
      watched.count(length);
      return original.asyncWrite(bytes, offset, length).whenComplete(this::ended);
    }

    @Override
    public CompletionStage<Void> asyncFlush() {
      return original.asyncFlush().whenComplete(this::ended);
    }

    private void ended(@Nullable Void nothing, @Nullable Throwable thrown) {
      if (thrown != null && Causes.unwrap(thrown) instanceof IOException broken) {
        watched.noted(broken);
      }
    }

    @Override
    public void write(int b) throws IOException {
      watched.write(b);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      watched.write(bytes, offset, length);
    }

    @Override
    public void flush() throws IOException {
      watched.flush();
    }

    @Override
    public void close() throws IOException {
      watched.close();
    }
  }
}
