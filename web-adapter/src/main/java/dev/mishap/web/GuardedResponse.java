package dev.mishap.web;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** Turns sendError into an incident, and keeps the application out of an answered response. */
final class GuardedResponse extends HttpServletResponseWrapper {
  private final Exchange exchange;
  private final GuardedRequest request;
  private @Nullable GuardedOutput output;
  private @Nullable GuardedWriter writer;

  GuardedResponse(HttpServletRequest request, HttpServletResponse response, Exchange exchange) {
    super(response);
    this.exchange = exchange;
    this.request = new GuardedRequest(request, this, exchange);
  }

  GuardedRequest request() {
    return request;
  }

  @Override
  public void sendError(int status) throws IOException {
    sendError(status, null);
  }

  @Override
  public void sendError(int status, @Nullable String message) throws IOException {
    if (exchange.taken()) {
      return;
    }
    DispatcherType dispatch = request.getDispatcherType();
    if (status < 400 || status > 599 || dispatch == DispatcherType.INCLUDE || super.isCommitted()) {
      super.sendError(status, message);
    } else {
      exchange.sendError(status, message, dispatch);
    }
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    if (exchange.taken()) {
      return new GuardedOutput(null, this, exchange);
    }
    ServletOutputStream stream = super.getOutputStream();
    if (output == null || !output.wraps(stream)) {
      output = new GuardedOutput(stream, this, exchange);
    }
    return output;
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    if (exchange.taken()) {
      return new PrintWriter(Writer.nullWriter());
    }
    PrintWriter original = super.getWriter();
    if (writer == null || !writer.wraps(original)) {
      writer = new GuardedWriter(original, exchange);
    }
    return writer;
  }

  @Override
  public void flushBuffer() throws IOException {
    try {
      if (!exchange.taken()) {
        super.flushBuffer();
      }
    } catch (IOException e) {
      throw exchange.client.writing(e);
    }
  }

  @Override
  public boolean isCommitted() {
    return exchange.taken() || exchange.scopes.outputClosed() || super.isCommitted();
  }

  // A task that outlives its time-out still calls these, on a response that may have been recycled.

  @Override
  public void setStatus(int status) {
    if (!exchange.taken()) {
      super.setStatus(status);
    }
  }

  @Override
  public void setHeader(String name, String value) {
    if (!exchange.taken()) {
      super.setHeader(name, value);
    }
  }

  @Override
  public void addHeader(String name, String value) {
    if (!exchange.taken()) {
      super.addHeader(name, value);
    }
  }

  @Override
  public void setContentType(String type) {
    if (!exchange.taken()) {
      super.setContentType(type);
    }
  }
}
