package dev.mishap.web;

import static java.util.Objects.requireNonNull;

import dev.mishap.Outcome;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Has the application's own servlet or view write the page, under the outcome's status. */
final class OwnView {
  /** Until this much is written, a view that fails can still be replaced. */
  private static final int BUFFER = 128 * 1024;

  private OwnView() {}

  static void forward(
      String path,
      HttpServletRequest request,
      HttpServletResponse response,
      Outcome outcome,
      Throwable failure)
      throws IOException, ServletException {
    Map<String, Object> attributes =
        Map.of(
            Outcome.class.getName(),
            outcome,
            RequestDispatcher.ERROR_STATUS_CODE,
            outcome.status(),
            RequestDispatcher.ERROR_REQUEST_URI,
            request.getRequestURI(),
            RequestDispatcher.ERROR_EXCEPTION,
            failure);
    response.setBufferSize(BUFFER);
    requireNonNull(request.getRequestDispatcher(path), "Nothing is mapped to this path")
        .forward(new PlainGet(request, attributes), new FixedStatus(response));
  }

  /** A view has no doPost, and must not answer the failed request's conditions or range. */
  private static final class PlainGet extends HttpServletRequestWrapper {
    /**
     * Not set on the request itself, where Tomcat would see an exception and write its own page.
     */
    private final Map<String, Object> attributes;

    PlainGet(HttpServletRequest request, Map<String, Object> attributes) {
      super(request);
      this.attributes = attributes;
    }

    @Override
    public @Nullable Object getAttribute(String name) {
      return attributes.containsKey(name) ? attributes.get(name) : super.getAttribute(name);
    }

    @Override
    public Enumeration<String> getAttributeNames() {
      Set<String> names = new LinkedHashSet<>(Collections.list(super.getAttributeNames()));
      names.addAll(attributes.keySet());
      return Collections.enumeration(names);
    }

    @Override
    public String getMethod() {
      return super.getMethod().equals("HEAD") ? "HEAD" : "GET";
    }

    @Override
    public @Nullable String getHeader(String name) {
      return hidden(name) ? null : super.getHeader(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
      return hidden(name) ? Collections.emptyEnumeration() : super.getHeaders(name);
    }

    @Override
    public long getDateHeader(String name) {
      return hidden(name) ? -1 : super.getDateHeader(name);
    }

    private static boolean hidden(String name) {
      return name.regionMatches(true, 0, "If-", 0, 3) || name.equalsIgnoreCase("Range");
    }
  }

  private static final class FixedStatus extends HttpServletResponseWrapper {
    FixedStatus(HttpServletResponse response) {
      super(response);
    }

    @Override
    public void setStatus(int status) {}

    @Override
    public void sendError(int status) {
      throw new IllegalStateException("The page called sendError(" + status + ")");
    }

    @Override
    public void sendError(int status, String message) {
      sendError(status);
    }
  }
}
