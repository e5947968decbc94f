package dev.mishap.web.internal.answer;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.port.HttpChannel;
import dev.mishap.web.internal.state.Upload;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A servlet request, as Mishap reads it.
 *
 * @param upload null for a request that has not reached the application
 * @param sent the status that the application gave, if it did not throw
 */
record RequestView(
    HttpServletRequest request,
    @Nullable Upload upload,
    Supplier<@Nullable String> capturedUser,
    @Nullable SentError sent)
    implements HttpChannel.Request {

  @Override
  public String method() {
    return request.getMethod();
  }

  @Override
  public String origin() {
    return request.getRequestURL().toString().replaceFirst("(?s)(//[^/]*).*", "$1");
  }

  @Override
  public String rawPath() {
    return request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI) instanceof String original
        ? original
        : request.getRequestURI();
  }

  @Override
  public @Nullable String rawQuery() {
    return request.getQueryString();
  }

  @Override
  public Collection<String> headerNames() {
    return Collections.list(request.getHeaderNames());
  }

  @Override
  public List<String> headers(String name) {
    return Collections.list(request.getHeaders(name));
  }

  // The request's own getContextPath repeats whatever spelling the caller used.
  @Override
  public String basePath() {
    return request.getServletContext().getContextPath();
  }

  @Override
  public String path() {
    return request.getDispatcherType() == DispatcherType.ERROR
        ? rawPath().substring(request.getContextPath().length())
        : request.getServletPath() + requireNonNullElse(request.getPathInfo(), "");
  }

  @Override
  public String client() {
    return request.getRemoteAddr();
  }

  @Override
  public @Nullable String user() {
    String captured = capturedUser.get();
    return captured != null ? captured : request.getRemoteUser();
  }

  /** Asking before the application has would consume the body. */
  @Override
  public Map<String, List<String>> form() {
    Map<String, List<String>> form = new LinkedHashMap<>();
    if (upload != null && upload.isParsedForm(request)) {
      request.getParameterMap().forEach((name, values) -> form.put(name, List.of(values)));
    }
    return form;
  }

  @Override
  public Map<String, ?> session() {
    Map<String, Object> attributes = new TreeMap<>();
    HttpSession session = request.getSession(false);
    if (session != null) {
      for (String name : Collections.list(session.getAttributeNames())) {
        attributes.put(name, session.getAttribute(name));
      }
    }
    return attributes;
  }

  @Override
  public List<?> unwrapped() {
    return sent == null ? List.of(request) : List.of(request, sent);
  }
}
