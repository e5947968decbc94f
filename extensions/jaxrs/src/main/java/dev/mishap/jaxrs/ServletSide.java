package dev.mishap.jaxrs;

import dev.mishap.Outcome;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The servlet request and response beneath the implementation. Loaded only in a container. */
final class ServletSide {
  /** Where a page finds the outcome, and where the servlet filter does that is to carry it out. */
  private static final String OUTCOME = Outcome.class.getName();

  private static final String FAILURE = OUTCOME + ".failure";

  private final HttpServletRequest request;
  private final HttpServletResponse response;

  ServletSide(HttpServletRequest request, HttpServletResponse response) {
    this.request = request;
    this.response = response;
  }

  Object request() {
    return request;
  }

  String contextPath() {
    return request.getServletContext().getContextPath();
  }

  String client() {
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

  boolean isCommitted() {
    try {
      return response.isCommitted();
    } catch (RuntimeException recycled) {
      return true;
    }
  }

  /** Whether half of this response would pass for a success. A redirect or sendError is whole. */
  boolean looksSuccessful() {
    try {
      return response.getStatus() < 300;
    } catch (RuntimeException recycled) {
      return false;
    }
  }

  /** A container may not wait for the rest of an unread body, and must then warn the client. */
  boolean mayHangUp(ClientFaults client) {
    try {
      long length = request.getContentLengthLong();
      return request.getProtocol().startsWith("HTTP/1")
          && (length > 0 || request.getHeader("Transfer-Encoding") != null)
          && !client.hasSent(length);
    } catch (RuntimeException recycled) {
      return false;
    }
  }

  /** Drops what an uncommitted response holds, and returns the headers that the answer keeps. */
  Map<String, List<Object>> reset(Outcome outcome, boolean wroteEntity) {
    Map<String, List<Object>> kept = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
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
    try {
      return (outcome.forward() != null || outcome.containerPage())
          && request.getAttribute(OUTCOME) == null
          && request.getDispatcherType() != DispatcherType.ERROR
          && request.getDispatcherType() != DispatcherType.INCLUDE;
    } catch (RuntimeException recycled) {
      return false;
    }
  }

  /** Has a page write the body, once the status and the headers are set. */
  void showPage(Answer answer, Exchange exchange) {
    Outcome outcome = answer.outcome();
    try {
      request.setAttribute(OUTCOME, outcome);
      if (exchange.isBehindFilter() || outcome.containerPage()) {
        request.setAttribute(FAILURE, answer.subject());
        response.sendError(outcome.status());
      } else {
        request.setAttribute(RequestDispatcher.ERROR_STATUS_CODE, outcome.status());
        request.setAttribute(RequestDispatcher.ERROR_REQUEST_URI, request.getRequestURI());
        request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, answer.subject());
        request.getRequestDispatcher(outcome.forward()).forward(request, response);
        // Tomcat would take it for a failure that is still to be answered.
        request.removeAttribute(RequestDispatcher.ERROR_EXCEPTION);
      }
    } catch (Throwable e) {
      request.removeAttribute(RequestDispatcher.ERROR_EXCEPTION);
      exchange.reportWhileAnswering(e, answer);
      send(answer, answer.headers());
    }
  }

  /** Sends an answer past the implementation, which has failed to. */
  void send(Answer answer, Map<String, List<Object>> filtered) {
    try {
      Map<String, List<Object>> headers = reset(answer.outcome(), true);
      headers.putAll(filtered);
      headers.remove(HttpHeaders.CONTENT_TYPE);
      response.setStatus(answer.outcome().status());
      headers.forEach(
          (name, values) -> values.forEach(value -> response.addHeader(name, text(value))));
      response.setContentType(answer.outcome().contentType());
      response.setContentLength(answer.body().length);
      if (!response.isCommitted()) {
        response.getOutputStream().write(answer.body());
      }
    } catch (IOException | RuntimeException e) {
      // The client has left.
    }
  }

  private static String text(Object header) {
    return String.valueOf(Response.ok().header("Any", header).build().getHeaderString("Any"));
  }

  /** Closes the connection. The Servlet API has no way to, so each container has its own. */
  void abort(IOException reason) {
    ServletResponse inner = response;
    while (inner instanceof ServletResponseWrapper wrapper) {
      inner = wrapper.getResponse();
    }
    try {
      inner.flushBuffer();
    } catch (IOException | RuntimeException clientLeft) {
      // The container must still be kept from ending the body.
    }
    try {
      Internals own = new Internals(inner);
      String container = inner.getClass().getName();
      Internals tomcat = own.field("org.apache.catalina.connector.Response");
      if (tomcat != null) {
        Object close =
            Class.forName("org.apache.coyote.ActionCode", true, inner.getClass().getClassLoader())
                .getField("CLOSE_NOW")
                .get(null);
        tomcat.call("getCoyoteResponse").call("action", close, reason);
      } else if (container.startsWith("io.undertow.")) {
        own.call("getExchange").call("getConnection").call("close");
      } else if (container.startsWith("org.eclipse.jetty.")) {
        if (request.getProtocol().startsWith("HTTP/1")) {
          own.call("getServletChannel").call("getEndPoint").call("close");
        } else {
          // The connection is shared, and this resets one stream of it.
          ((HttpServletResponse) inner).sendError(-1, reason.getMessage());
        }
      }
    } catch (ReflectiveOperationException | IOException | RuntimeException e) {
      // The incident is logged, and nothing more is written.
    }
  }
}
