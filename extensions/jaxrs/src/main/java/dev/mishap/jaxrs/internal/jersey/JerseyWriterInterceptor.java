package dev.mishap.jaxrs.internal.jersey;

import dev.mishap.jaxrs.internal.exchange.Answer;
import dev.mishap.jaxrs.internal.exchange.Exchange;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Catches the failure of an entity's writer. After the commit, Jersey would only log it. */
final class JerseyWriterInterceptor implements WriterInterceptor {
  private final JerseyPort port;

  JerseyWriterInterceptor(JerseyPort port) {
    this.port = port;
  }

  @Override
  public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
    JerseyRequest request = port.responding();
    if (request == null) {
      context.proceed();
      return;
    }
    Answer answer = request.exchange().answer();
    try {
      if (answer == null) {
        context.proceed();
      } else {
        write(answer, request.exchange(), context);
      }
    } catch (Throwable thrown) {
      request.exchange().abandon(context.getHeaders());
      request.writingFailed(thrown);
      throw thrown;
    }
  }

  /** Runs the application's interceptors in memory, so that one which fails spoils nothing. */
  private static void write(Answer answer, Exchange exchange, WriterInterceptorContext context)
      throws IOException {
    OutputStream out = context.getOutputStream();
    ByteArrayOutputStream held = new ByteArrayOutputStream();
    byte[] body;
    context.setOutputStream(held);
    try {
      context.proceed();
      context.getOutputStream().close();
      body = held.toByteArray();
    } catch (Throwable thrown) {
      exchange.reportWhileAnswering(thrown, answer);
      context.getHeaders().remove(HttpHeaders.CONTENT_ENCODING);
      body = answer.body();
    }
    context.setOutputStream(out);
    context.getHeaders().putSingle(HttpHeaders.CONTENT_LENGTH, body.length);
    out.write(body);
  }
}
