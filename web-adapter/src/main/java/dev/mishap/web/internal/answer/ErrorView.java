package dev.mishap.web.internal.answer;

import static jakarta.servlet.RequestDispatcher.ERROR_EXCEPTION;
import static jakarta.servlet.RequestDispatcher.ERROR_EXCEPTION_TYPE;
import static jakarta.servlet.RequestDispatcher.ERROR_MESSAGE;
import static jakarta.servlet.RequestDispatcher.ERROR_METHOD;
import static jakarta.servlet.RequestDispatcher.ERROR_QUERY_STRING;
import static jakarta.servlet.RequestDispatcher.ERROR_REQUEST_URI;
import static jakarta.servlet.RequestDispatcher.ERROR_SERVLET_NAME;
import static jakarta.servlet.RequestDispatcher.ERROR_STATUS_CODE;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Outcome;
import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.container.Trait;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A servlet, view or file of the application's that writes the answer.
 *
 * @param declared whether it is an error page of the container's, and not the target of a rule
 * @param described whether it is given the exception's cause and message
 */
record ErrorView(String location, boolean declared, boolean described, Dispatch dispatch) {
  /** Until this much is written, a view that fails can still be replaced. */
  private static final int BUFFER = 128 * 1024;

  interface Dispatch {
    void to(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException;
  }

  static ErrorView forwardingTo(String path) {
    return new ErrorView(
        path, false, false, (in, out) -> ServletContainer.dispatcher(path, in).forward(in, out));
  }

  void show(
      HttpServletRequest request,
      HttpServletResponse response,
      Outcome outcome,
      Throwable failure,
      ServletContainer container)
      throws IOException, ServletException {
    response.setBufferSize(BUFFER);
    dispatch.to(
        new ViewRequest(request, attributes(request, outcome, failure, container), container),
        new ViewResponse(response));
  }

  /** Returns what was thrown, as a container would see it; null for sendError or a time-out. */
  static @Nullable Throwable thrown(Throwable failure) {
    return failure instanceof SentError || failure instanceof RequestFailure
        ? failure.getCause()
        : failure;
  }

  private Map<String, @Nullable Object> attributes(
      HttpServletRequest request, Outcome outcome, Throwable failure, ServletContainer container) {
    Map<String, @Nullable Object> attributes = new HashMap<>();
    attributes.put(Outcome.class.getName(), outcome);
    attributes.put(ERROR_STATUS_CODE, outcome.status());
    if (!declared) {
      attributes.put(ERROR_REQUEST_URI, request.getRequestURI());
      attributes.put(ERROR_EXCEPTION, failure);
      return attributes;
    }
    Throwable thrown = thrown(failure);

    Throwable shown =
        (described && thrown instanceof ServletException wrapper && wrapper.getCause() != null)
            ? wrapper.getCause()
            : thrown;
    String message =
        shown != null
            ? (described ? shown.getMessage() : null)
            : failure instanceof SentError sent ? sent.given() : null;
    attributes.put(ERROR_EXCEPTION, shown);
    attributes.put(ERROR_EXCEPTION_TYPE, shown == null ? null : shown.getClass());
    attributes.put(
        ERROR_MESSAGE,
        requireNonNullElse(
            message, container.has(Trait.EMPTY_DEFAULT_MESSAGE) ? "" : outcome.title()));
    if (request.getDispatcherType() != DispatcherType.ERROR) {
      attributes.put(ERROR_REQUEST_URI, request.getRequestURI());
      attributes.put(ERROR_QUERY_STRING, request.getQueryString());
      attributes.put(ERROR_METHOD, request.getMethod());
      attributes.put(ERROR_SERVLET_NAME, request.getHttpServletMapping().getServletName());
    }
    return attributes;
  }

  /** A view must not answer the failed request's conditions or range. */
  private final class ViewRequest extends HttpServletRequestWrapper {
    /**
     * Not set on the request itself, where Tomcat would see an exception and write its own page.
     */
    private final Map<String, @Nullable Object> attributes;

    private final ServletContainer container;

    ViewRequest(
        HttpServletRequest request,
        Map<String, @Nullable Object> attributes,
        ServletContainer container) {
      super(request);
      this.attributes = attributes;
      this.container = container;
    }

    @Override
    public @Nullable Object getAttribute(String name) {
      String standard = container.standardName(name);
      return attributes.containsKey(standard) ? attributes.get(standard) : super.getAttribute(name);
    }

    @Override
    public Enumeration<String> getAttributeNames() {
      Set<String> names = new LinkedHashSet<>(Collections.list(super.getAttributeNames()));
      names.addAll(attributes.keySet());
      names.removeIf(name -> getAttribute(name) == null);
      return Collections.enumeration(names);
    }

    /** A view has no doPost. An error page gets the method that its container gives it. */
    @Override
    public String getMethod() {
      return declared || super.getMethod().equals("HEAD") ? super.getMethod() : "GET";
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

  private final class ViewResponse extends HttpServletResponseWrapper {
    ViewResponse(HttpServletResponse response) {
      super(response);
    }

    /** An error page may choose another status, as it may without Mishap. */
    @Override
    public void setStatus(int status) {
      if (declared) {
        super.setStatus(status);
      }
    }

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
