package dev.mishap.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UnsupportedEncodingException;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Notes failures of the client's input, and guards the async cycles that the request starts. */
final class GuardedRequest extends HttpServletRequestWrapper {
  private final Exchange exchange;
  private final GuardedResponse response;

  GuardedRequest(HttpServletRequest request, GuardedResponse response, Exchange exchange) {
    super(request);
    this.response = response;
    this.exchange = exchange;
  }

  @Override
  public AsyncContext startAsync() {
    AsyncContext context = super.startAsync();
    return GuardedAsyncContext.start(
        context,
        exchange.guards.original(context.getRequest(), response),
        exchange.guards.original(context.getResponse(), response),
        exchange);
  }

  @Override
  public AsyncContext startAsync(ServletRequest in, ServletResponse out) {
    return GuardedAsyncContext.start(super.startAsync(in, out), in, out, exchange);
  }

  @Override
  public AsyncContext getAsyncContext() {
    AsyncContext current = super.getAsyncContext();
    return current == null ? current : requireNonNullElse(exchange.async, current);
  }

  @Override
  public @Nullable Object getAttribute(String name) {
    if (exchange.close.pending()
        && name != null
        && exchange.quirks.beginsForward(name)
        && response.isCommitted()) {
      throw new IllegalStateException(PortFailure.COMMITTED);
    }
    return super.getAttribute(name);
  }

  @Override
  public Enumeration<String> getAttributeNames() {
    List<String> names = Collections.list(super.getAttributeNames());
    names.remove(Exchange.ATTRIBUTE);
    return Collections.enumeration(names);
  }

  // The container does these on its own response, and so must know if that is closed.

  @Override
  public HttpSession getSession() {
    mayCreateSession();
    return super.getSession();
  }

  @Override
  public @Nullable HttpSession getSession(boolean create) {
    if (create) {
      mayCreateSession();
    }
    return super.getSession(create);
  }

  @Override
  public String changeSessionId() {
    exchange.close.settleQuietly();
    return super.changeSessionId();
  }

  @Override
  public boolean authenticate(HttpServletResponse out) throws IOException, ServletException {
    exchange.close.settleQuietly();
    return super.authenticate(out);
  }

  private void mayCreateSession() {
    if (exchange.close.pending() && super.getSession(false) == null) {
      exchange.close.settleQuietly();
    }
  }

  private void mayInviteBody() {
    if (exchange.close.pending() && !exchange.guards.hasInput() && getHeader("Expect") != null) {
      exchange.close.settleQuietly();
    }
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    mayInviteBody();
    return exchange.guards.guard(super.getInputStream());
  }

  @Override
  public BufferedReader getReader() throws IOException {
    mayInviteBody();
    try {
      return exchange.guards.guard(super.getReader());
    } catch (UnsupportedEncodingException namedByTheClient) {
      throw exchange.client.parsing(namedByTheClient);
    }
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
    return parts(super::getParts);
  }

  @Override
  public @Nullable Part getPart(String name) throws IOException, ServletException {
    return parts(() -> super.getPart(name));
  }

  private <T extends @Nullable Object> T parts(Parts<T> read) throws IOException, ServletException {
    try {
      T value = read.get();
      exchange.upload.markParsed();
      return value;
    } catch (IOException | ServletException | RuntimeException e) {
      unparsed(e);
      throw e;
    }
  }

  private <T extends @Nullable Object> T parsed(Supplier<T> read) {
    try {
      T value = read.get();
      exchange.upload.markParsed();
      return value;
    } catch (RuntimeException e) {
      unparsed(e);
      throw e;
    }
  }

  private void unparsed(Exception thrown) {
    if (!(thrown instanceof NullPointerException) && !exchange.upload.closedByApplication()) {
      exchange.client.parsing(thrown);
      // Tomcat's multipart parser reports a time-out as a body that ends too soon.
      if (response.getStatus() == 408) {
        exchange.client.stalled();
      }
    }
  }

  private interface Parts<T extends @Nullable Object> {
    T get() throws IOException, ServletException;
  }
}
