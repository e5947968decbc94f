package dev.mishap.web.internal.answer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.port.HttpChannel;
import dev.mishap.web.internal.state.Upload;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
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
      // The Servlet API merges the query into the parameters, and puts its values first.
      List<String> inQuery = queryNames();
      request
          .getParameterMap()
          .forEach(
              (name, values) -> {
                int first = Collections.frequency(inQuery, name);
                if (first < values.length) {
                  form.put(name, List.of(values).subList(first, values.length));
                }
              });
    }
    return form;
  }

  private List<String> queryNames() {
    List<String> names = new ArrayList<>();
    for (String pair : requireNonNullElse(rawQuery(), "").split("&", -1)) {
      try {
        if (!pair.isEmpty()) {
          names.add(URLDecoder.decode(pair.split("=", 2)[0], UTF_8));
        }
      } catch (IllegalArgumentException malformed) {
        // The container has dropped this parameter, or refused the request.
      }
    }
    return names;
  }

  /**
   * A part that has a type of its own, such as JSON, is more than a field, and so is among them.
   */
  @Override
  public Map<String, List<String>> uploads() {
    Map<String, List<String>> uploads = new LinkedHashMap<>();
    try {
      if (upload != null
          && upload.isParsedForm(request)
          && request.getContentType().toLowerCase(Locale.ROOT).startsWith("multipart/")) {
        for (Part part : request.getParts()) {
          String file = part.getSubmittedFileName();
          String type = requireNonNullElse(part.getContentType(), "text/plain");
          if (file != null || !type.startsWith("text/plain")) {
            uploads
                .computeIfAbsent(part.getName(), name -> new ArrayList<>())
                .add(requireNonNullElse(file, type));
          }
        }
      }
    } catch (IOException | ServletException | RuntimeException notSetUpForUploads) {
      // The form then has no fields either, and the whole body counts as missing.
    }
    return uploads;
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
