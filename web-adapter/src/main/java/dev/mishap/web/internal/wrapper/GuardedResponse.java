package dev.mishap.web.internal.wrapper;

import dev.mishap.web.internal.answer.SentError;
import dev.mishap.web.internal.container.ServletContainer.Refusable;
import dev.mishap.web.internal.state.RequestState;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns sendError into an incident. Acts as a committed response once Mishap has answered, and
 * while a close is put off.
 */
public final class GuardedResponse extends HttpServletResponseWrapper {
  private final Wrappers wrappers;
  private final RequestState state;
  private final GuardedRequest request;

  GuardedResponse(HttpServletRequest request, HttpServletResponse response, Wrappers wrappers) {
    super(response);
    this.wrappers = wrappers;
    this.state = wrappers.state();
    this.request = new GuardedRequest(request, this, wrappers);
  }

  public HttpServletRequestWrapper request() {
    return request;
  }

  HttpServletResponse inner() {
    return (HttpServletResponse) getResponse();
  }

  /** Whether an include is under way, even if it has forwarded. */
  private boolean included() {
    return state.progress().including() || request.getDispatcherType() == DispatcherType.INCLUDE;
  }

  @Override
  public void sendError(int status) throws IOException {
    if (!takesError(status, null)) {
      super.sendError(status);
    }
  }

  @Override
  public void sendError(int status, @Nullable String message) throws IOException {
    if (!takesError(status, message)) {
      super.sendError(status, message);
    }
  }

  /** Returns whether the call is dealt with, so that the container must not get it. */
  private boolean takesError(int status, @Nullable String message) {
    if (state.taken()) {
      return true;
    }
    boolean failure = status >= 400 && status <= 599 && !included();
    if (frozen()) {
      if (failure) {
        throw new SentError(status, message).refused();
      }
      return status < 200 || included() || !allows(Refusable.SEND);
    }
    if (!failure || (super.isCommitted() && state.upload().refusedByContainer() == null)) {
      return false;
    }
    wrappers.failures().sendError(new SentError(status, message), request);
    return true;
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    return state.taken()
        ? new GuardedOutput(null, this, wrappers)
        : wrappers.guard(super.getOutputStream(), this);
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    if (state.taken() || endsForward()) {
      return new PrintWriter(Writer.nullWriter());
    }
    // Asking the container for a first writer would add a charset to the closed response's type.
    return state.close().pretending() && !wrappers.writerChosen()
        ? wrappers.standInWriter(this)
        : wrappers.guard(super.getWriter(), this);
  }

  private boolean endsForward() throws IOException {
    try {
      return state.close().endsForward(inner());
    } catch (IOException e) {
      throw state.download().failed(e);
    }
  }

  @Override
  public void flushBuffer() throws IOException {
    if (state.taken() || !state.close().allowsFlush()) {
      return;
    }
    try {
      super.flushBuffer();
    } catch (IOException e) {
      throw state.download().failed(e);
    }
  }

  @Override
  public boolean isCommitted() {
    return frozen() || super.isCommitted();
  }

  @Override
  public int getStatus() {
    int answered = state.progress().answeredStatus();
    return answered == 0 ? super.getStatus() : answered;
  }

  @Override
  public void reset() {
    if (allows(Refusable.RESET)) {
      super.reset();
      wrappers.forgetChoice();
      state.length().clear();
    }
  }

  @Override
  public void resetBuffer() {
    if (allows(Refusable.RESET_BUFFER)) {
      super.resetBuffer();
      state.length().clear();
    } else {
      state.close().writerRenewed();
    }
  }

  @Override
  public void setBufferSize(int size) {
    if (allows(Refusable.SET_BUFFER_SIZE)) {
      super.setBufferSize(size);
    }
  }

  @Override
  public void setTrailerFields(Supplier<Map<String, String>> fields) {
    if (allows(Refusable.SET_TRAILERS)) {
      super.setTrailerFields(fields);
    }
  }

  @Override
  public void setStatus(int status) {
    if (!frozen()) {
      super.setStatus(status);
      if (status >= 500 && status <= 599) {
        wrappers.incidents().serverErrorSet(status, this);
      }
    }
  }

  @Override
  public void addCookie(Cookie cookie) {
    if (!frozen()) {
      super.addCookie(cookie);
    }
  }

  @Override
  public void setHeader(String name, String value) {
    if (!frozen()) {
      boolean allow = "Allow".equals(name) && value != null && !wrappers.requestWrappedLater();
      super.setHeader(name, allow ? state.container().allow(value, request.getRequest()) : value);
      state.length().header(name, value);
    }
  }

  @Override
  public void addHeader(String name, String value) {
    if (!frozen()) {
      super.addHeader(name, value);
      state.length().header(name, value);
    }
  }

  @Override
  public void setIntHeader(String name, int value) {
    if (!frozen()) {
      super.setIntHeader(name, value);
      state.length().header(name, value);
    }
  }

  @Override
  public void addIntHeader(String name, int value) {
    if (!frozen()) {
      super.addIntHeader(name, value);
      state.length().header(name, value);
    }
  }

  @Override
  public void setDateHeader(String name, long date) {
    if (!frozen()) {
      super.setDateHeader(name, date);
    }
  }

  @Override
  public void addDateHeader(String name, long date) {
    if (!frozen()) {
      super.addDateHeader(name, date);
    }
  }

  @Override
  public void setContentType(String type) {
    if (!frozen()) {
      super.setContentType(type);
    }
  }

  @Override
  public void setContentLength(int length) {
    if (!frozen()) {
      super.setContentLength(length);
      state.length().set(length);
    }
  }

  @Override
  public void setContentLengthLong(long length) {
    if (!frozen()) {
      super.setContentLengthLong(length);
      state.length().set(length);
    }
  }

  @Override
  public void setCharacterEncoding(String charset) {
    if (!frozen()) {
      super.setCharacterEncoding(charset);
    }
  }

  @Override
  public void setCharacterEncoding(Charset charset) {
    if (!frozen()) {
      super.setCharacterEncoding(charset);
    }
  }

  @Override
  public void setLocale(Locale locale) {
    if (!frozen()) {
      super.setLocale(locale);
    }
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    redirect(() -> super.sendRedirect(location));
  }

  @Override
  public void sendRedirect(String location, int status) throws IOException {
    redirect(() -> super.sendRedirect(location, status));
  }

  @Override
  public void sendRedirect(String location, boolean clearBuffer) throws IOException {
    redirect(() -> super.sendRedirect(location, clearBuffer));
  }

  @Override
  public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
    redirect(() -> super.sendRedirect(location, status, clearBuffer));
  }

  /** A task that outlives its time-out still calls mutators, on a response that may be recycled. */
  private boolean frozen() {
    return state.taken() || state.close().pretending();
  }

  /** Returns whether to pass the call on, or throws as a committed response would. */
  private boolean allows(Refusable call) {
    if (!frozen()) {
      return true;
    }
    if (state.taken()
        || state.container().refuses(call, this, included(), state.length().empty())) {
      throw new IllegalStateException(SentError.COMMITTED);
    }
    return false;
  }

  private void redirect(Redirect redirect) throws IOException {
    if (!allows(Refusable.SEND)) {
      return;
    }
    try {
      redirect.send();
    } catch (IOException e) {
      throw state.download().failed(e);
    }
    if (super.isCommitted() && !included()) {
      state.close().markDone();
    }
  }

  private interface Redirect {
    void send() throws IOException;
  }
}
