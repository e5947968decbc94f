package dev.mishap.jaxrs.internal.standard;

import dev.mishap.jaxrs.internal.exchange.Exchange;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.ReaderInterceptorContext;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Notes what the request's body was read as, or why it could not be. */
public final class BodyInterceptor implements ReaderInterceptor {
  @Override
  public @Nullable Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
    if (!(context.getProperty(Exchange.PROPERTY) instanceof Exchange exchange)) {
      return context.proceed();
    }
    InputStream original = context.getInputStream();
    InputStream watched = original == null ? null : exchange.faults().watch(original);
    context.setInputStream(watched);
    try {
      Object body = context.proceed();
      exchange.bodyWasRead(body);
      return body;
    } catch (IOException | RuntimeException e) {
      exchange.readerFailed(e);
      throw e;
    } finally {
      // Jersey closes any stream but its own.
      if (context.getInputStream() == watched) {
        context.setInputStream(original);
      }
    }
  }
}
