package dev.mishap.web.internal.wrapper;

import dev.mishap.web.internal.answer.SentError;
import dev.mishap.web.internal.state.AsyncCycle;
import dev.mishap.web.internal.state.RequestState;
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
import java.util.Enumeration;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Notes failures of the client's input, and guards the async cycles that the request starts. */
final class GuardedRequest extends HttpServletRequestWrapper {
  private final Wrappers wrappers;
  private final RequestState state;
  private final GuardedResponse response;

  GuardedRequest(HttpServletRequest request, GuardedResponse response, Wrappers wrappers) {
    super(request);
    this.response = response;
    this.wrappers = wrappers;
    this.state = wrappers.state();
  }

  @Override
  public AsyncContext startAsync() {
    AsyncContext context = super.startAsync();
    return GuardedAsyncContext.start(
        context,
        wrappers.original(context.getRequest(), response),
        wrappers.original(context.getResponse(), response),
        wrappers);
  }

  @Override
  public AsyncContext startAsync(ServletRequest in, ServletResponse out) {
    return GuardedAsyncContext.start(super.startAsync(in, out), in, out, wrappers);
  }

  @Override
  public AsyncContext getAsyncContext() {
    AsyncContext current = super.getAsyncContext();
    AsyncCycle cycle = state.progress().async();
    return current == null || cycle == null ? current : cycle.listeners().context();
  }

  @Override
  public @Nullable Object getAttribute(String name) {
    if (Wrappers.EXCHANGE.equals(name)) {
      return wrappers.exchange();
    }
    if (state.close().pending()
        && name != null
        && state.container().beginsForward(name)
        && response.isCommitted()) {
      throw new IllegalStateException(SentError.COMMITTED);
    }
    return super.getAttribute(name);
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
    state.close().settleQuietly();
    return super.changeSessionId();
  }

  @Override
  public boolean authenticate(HttpServletResponse out) throws IOException, ServletException {
    state.close().settleQuietly();
    return super.authenticate(out);
  }

  private void mayCreateSession() {
    if (state.close().pending() && super.getSession(false) == null) {
      state.close().settleQuietly();
    }
  }

  /** Asking for the body sends 100 Continue, which a closed response must not do any more. */
  private void mayInviteBody() {
    if (state.close().pending() && !state.upload().streamOpened() && getHeader("Expect") != null) {
      state.close().settleQuietly();
    }
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    mayInviteBody();
    return wrappers.guard(super.getInputStream());
  }

  @Override
  public BufferedReader getReader() throws IOException {
    mayInviteBody();
    try {
      return wrappers.guard(super.getReader());
    } catch (UnsupportedEncodingException namedByTheClient) {
      state.upload().parsingFailed(namedByTheClient);
      throw namedByTheClient;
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
      state.upload().markParsed();
      return value;
    } catch (IOException | ServletException | RuntimeException e) {
      state.upload().parsingFailed(e);
      throw e;
    }
  }

  private <T extends @Nullable Object> T parsed(Supplier<T> read) {
    try {
      T value = read.get();
      state.upload().markParsed();
      return value;
    } catch (RuntimeException e) {
      state.upload().parsingFailed(e);
      throw e;
    }
  }

  private interface Parts<T extends @Nullable Object> {
    T get() throws IOException, ServletException;
  }
}
