package dev.mishap.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Notes failures of the client's input, and guards the async cycles that the request starts. */
final class GuardedRequest extends HttpServletRequestWrapper {
  private final Exchange exchange;
  private final GuardedResponse response;
  private @Nullable GuardedInput input;
  private @Nullable BufferedReader reader;

  GuardedRequest(HttpServletRequest request, GuardedResponse response, Exchange exchange) {
    super(request);
    this.response = response;
    this.exchange = exchange;
  }

  @Override
  public AsyncContext startAsync() {
    return GuardedAsyncContext.start(super.startAsync(), this, response, exchange);
  }

  @Override
  public AsyncContext startAsync(ServletRequest in, ServletResponse out) {
    return GuardedAsyncContext.start(super.startAsync(in, out), in, out, exchange);
  }

  @Override
  public AsyncContext getAsyncContext() {
    AsyncContext current = super.getAsyncContext();
    return requireNonNullElse(exchange.async, current);
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    ServletInputStream stream = super.getInputStream();
    if (input == null) {
      input = new GuardedInput(stream, exchange);
    }
    return input;
  }

  @Override
  public BufferedReader getReader() throws IOException {
    BufferedReader original = super.getReader();
    if (reader == null) {
      reader =
          new BufferedReader(
              new FilterReader(original) {
                @Override
                public int read(char[] buffer, int offset, int length) throws IOException {
                  try {
                    return super.read(buffer, offset, length);
                  } catch (IOException e) {
                    throw exchange.client.reading(e);
                  }
                }
              });
    }
    return reader;
  }

  @Override
  public @Nullable String getParameter(String name) {
    return parsed(() -> super.getParameter(name));
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return parsed(() -> super.getParameterValues(name));
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    return parsed(super::getParameterMap);
  }

  @Override
  public Enumeration<String> getParameterNames() {
    return parsed(super::getParameterNames);
  }

  @Override
  public Collection<Part> getParts() throws IOException, ServletException {
    try {
      return super.getParts();
    } catch (IOException | ServletException | RuntimeException e) {
      exchange.client.parsing(e);
      throw e;
    }
  }

  @Override
  public @Nullable Part getPart(String name) throws IOException, ServletException {
    getParts();
    return super.getPart(name);
  }

  private <T> T parsed(Supplier<T> read) {
    try {
      T value = read.get();
      exchange.parametersRead = true;
      return value;
    } catch (RuntimeException e) {
      throw exchange.client.parsing(e);
    }
  }
}
