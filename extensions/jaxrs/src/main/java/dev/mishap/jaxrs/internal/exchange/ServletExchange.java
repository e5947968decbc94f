package dev.mishap.jaxrs.internal.exchange;

import dev.mishap.Outcome;
import dev.mishap.jaxrs.internal.vendor.server.ServletConnections;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The servlet request and response beneath the implementation. Loaded only in a container. */
public final class ServletExchange {
  /** The attribute in which a page finds the outcome, and so does the servlet filter. */
  private static final String OUTCOME = Outcome.class.getName();

  private static final String FAILURE = OUTCOME + ".failure";

  private final HttpServletRequest request;
  private final HttpServletResponse response;

  public ServletExchange(HttpServletRequest request, HttpServletResponse response) {
    this.request = request;
    this.response = response;
  }

  Object request() {
    return request;
  }

  String contextPath() {
    return request.getServletContext().getContextPath();
  }

  public String client() {
    return request.getRemoteAddr();
  }

  Map<String, ?> session() {
    Map<String, Object> attributes = new TreeMap<>();
    HttpSession session = request.getSession(false);
    if (session != null) {
      for (String name : Collections.list(session.getAttributeNames())) {
        attributes.put(name, session.getAttribute(name));
      }
    }
    return attributes;
  }

  public boolean isCommitted() {
    return !unlessRecycled(() -> !response.isCommitted());
  }

  /** Whether half of this response would pass for a success. A redirect or sendError is whole. */
  public boolean looksSuccessful() {
    return unlessRecycled(() -> response.getStatus() < 300);
  }

  /**
   * Whether the container may close the connection, and not wait for the rest of an unread body.
   *
   * @param body what the body was read as, or null; a stream may not have been read to its end
   */
  boolean mayHangUp(@Nullable Object body) {
    return (body == null || body instanceof AutoCloseable)
        && unlessRecycled(
            () ->
                request.getProtocol().startsWith("HTTP/1")
                    && (request.getContentLengthLong() > 0
                        || request.getHeader("Transfer-Encoding") != null));
  }

  /** Drops what an uncommitted response holds, and returns the headers that the answer keeps. */
  Map<String, List<String>> reset(Outcome outcome, boolean wroteEntity) {
    Map<String, List<String>> kept = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    try {
      for (String name : response.getHeaderNames()) {
        if (outcome.keepsHeader(name)) {
          kept.put(name, new ArrayList<>(response.getHeaders(name)));
        }
      }
      // A servlet filter that has begun to compress would lose the start of its stream.
      if (wroteEntity || !response.containsHeader(HttpHeaders.CONTENT_ENCODING)) {
        response.reset();
        // Undertow's reset forgets neither of these.
        response.setCharacterEncoding((String) null);
        response.setContentLengthLong(-1);
      }
      kept.keySet().removeIf(response::containsHeader);
    } catch (RuntimeException recycled) {
      // Nothing can be sent any more.
    }
    return kept;
  }

  /** A page that fails as a resource of this application must not be shown for its own failure. */
  boolean canShowPage(Outcome outcome) {
    return (outcome.forward() != null || outcome.containerPage())
        && unlessRecycled(
            () ->
                request.getAttribute(OUTCOME) == null
                    && request.getDispatcherType() != DispatcherType.ERROR
                    && request.getDispatcherType() != DispatcherType.INCLUDE);
  }

  /** Has a page write the body, once the status and the headers are set. */
  public void showPage(Answer answer, Exchange exchange) {
    Outcome outcome = answer.outcome();
    try {
      request.setAttribute(OUTCOME, outcome);
      if (exchange.isBehindFilter() || outcome.containerPage()) {
        request.setAttribute(FAILURE, answer.failure());
        response.sendError(outcome.status());
      } else {
        request.setAttribute(RequestDispatcher.ERROR_STATUS_CODE, outcome.status());
        request.setAttribute(RequestDispatcher.ERROR_REQUEST_URI, request.getRequestURI());
        request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, answer.failure());
        request.getRequestDispatcher(outcome.forward()).forward(request, response);
        // Tomcat would take it for a failure that is still to be answered.
        request.removeAttribute(RequestDispatcher.ERROR_EXCEPTION);
      }
    } catch (Throwable e) {
      request.removeAttribute(RequestDispatcher.ERROR_EXCEPTION);
      exchange.reportWhileAnswering(e, answer);
      send(answer, Map.of());
    }
  }

  /** Sends an answer that the implementation or a page has failed to send. */
  public void send(Answer answer, Map<String, List<Object>> filtered) {
    try {
      Map<String, List<String>> headers = reset(answer.outcome(), true);
      headers.putAll(answer.headers(answer.texts(filtered), false));
      headers.remove(HttpHeaders.CONTENT_TYPE);
      response.setStatus(answer.outcome().status());
      headers.forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
      response.setContentType(answer.outcome().contentType());
      response.setContentLength(answer.body().length);
      if (!response.isCommitted()) {
        response.getOutputStream().write(answer.body());
      }
    } catch (IOException | RuntimeException e) {
      // The client has left.
    }
  }

  void abort(IOException reason) throws ReflectiveOperationException, IOException {
    ServletConnections.close(request, response, reason);
  }

  /** A container's objects throw once it has recycled them, as after an async request's end. */
  private static boolean unlessRecycled(BooleanSupplier question) {
    try {
      return question.getAsBoolean();
    } catch (RuntimeException recycled) {
      return false;
    }
  }
}
