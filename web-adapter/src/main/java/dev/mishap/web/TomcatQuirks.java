package dev.mishap.web;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** Tomcat. */
final class TomcatQuirks extends Quirks {
  static final String PACKAGE = "org.apache.catalina.";
  private static final String DISPATCHER_TYPE = PACKAGE + "core.DISPATCHER_TYPE";
  private static final String DISPATCHER_PATH = PACKAGE + "core.DISPATCHER_REQUEST_PATH";

  /** Tomcat's own mark would bring out its page, with a 404, before any filter runs. */
  private final OutOfService outOfService = new OutOfService();

  TomcatQuirks() {
    super("org.apache.catalina.", "org.apache.coyote.", "org.apache.tomcat.");
  }

  /** Tomcat's HttpServlet lists TRACE unless it can ask the container's own request. */
  @Override
  boolean describesFailureToEveryPage() {
    return false;
  }

  @Override
  String allow(String methods, ServletRequest unwrapped) {
    try {
      return isCalledBy(HttpServlet.class.getName())
              && !new Internals(unwrapped).call("getAllowTrace").as(Boolean.class)
          ? methods.replaceFirst("TRACE, |, TRACE", "")
          : methods;
    } catch (ReflectiveOperationException e) {
      return methods;
    }
  }

  /** Closing the response closes the request's body too. */
  @Override
  void closing(HttpServletResponse response) {
    try {
      inside(response).field("request").field("inputBuffer").as(Closeable.class).close();
    } catch (ReflectiveOperationException | IOException e) {
      // The body stays readable a little longer.
    }
  }

  @Override
  boolean refuses(Refusable call, GuardedResponse response, BodyLength length) {
    return switch (call) {
      case SEND, SET_BUFFER_SIZE -> !response.included();
      case SET_TRAILERS ->
          !response.containsHeader("Transfer-Encoding") && response.getTrailerFields() == null;
      default -> true;
    };
  }

  /** Tomcat 10, which has Servlet 6.0, does. */
  @Override
  boolean dropsWriteAfterClose(ServletContext context) {
    return context.getMajorVersion() == 6 && context.getMinorVersion() == 0;
  }

  @Override
  void flushAfterRefusedWrite(HttpServletResponse response) throws IOException {
    throw Internals.beneath(response)
        .exception(PACKAGE + "connector.ClientAbortException", STREAM_CLOSED);
  }

  @Override
  boolean closedWriterFails(boolean write) {
    return false;
  }

  /** Tomcat 10 takes and closes a wrapper's writer, which adds a charset and commits. */
  @Override
  boolean endsForward(HttpServletResponse response) {
    if (response instanceof ServletResponseWrapper
        || !isCalledBy(PACKAGE + "core.ApplicationDispatcher")) {
      return false;
    }
    try {
      new Internals(response).call("finish");
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  @Override
  boolean failsBeforeListeners(boolean open) {
    return true;
  }

  /**
   * After a redirect, a forward or a failure to read the request, Tomcat only suspends the
   * response. An exception would then bring out its own error page.
   */
  @Override
  boolean withholds(HttpServletResponse response) {
    try {
      return response.isCommitted() && !inside(response).call("isCommitted").as(Boolean.class);
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** It gives up on a long body, and can announce that only if it knows the length. */
  @Override
  boolean drains(HttpServletRequest request) {
    return request.getContentLengthLong() >= 0;
  }

  @Override
  void reopen(HttpServletResponse response) {
    try {
      Internals inside = inside(response);
      inside.call("setSuspended", false);
      inside.call("setAppCommitted", false);
      // Unlike reset, this also forgets the writer's charset.
      inside.call("resetBuffer", true);
      if (inside.call("setErrorReported").as(Boolean.class)) {
        inside.call("getRequest").call("removeAttribute", RequestDispatcher.ERROR_EXCEPTION);
        inside.call("resetError");
      }
    } catch (ReflectiveOperationException e) {
      // The response says whether it is still committed.
    }
  }

  @Override
  void resume(HttpServletResponse response) {
    try {
      inside(response).call("setSuspended", false);
    } catch (ReflectiveOperationException e) {
      // The client still gets the status and the headers.
    }
  }

  @Override
  boolean abort(HttpServletResponse response, IOException reason) {
    try {
      Internals coyote = inside(response).call("getCoyoteResponse");
      coyote.call(
          "action", coyote.load("org.apache.coyote.ActionCode").field("CLOSE_NOW").value(), reason);
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  @Override
  void takeOutOfService(HttpServletRequest request, UnavailableException thrown) {
    outOfService.add(request, thrown);
  }

  @Override
  void checkInService(HttpServletRequest request) throws UnavailableException {
    outOfService.check(request);
  }

  @Override
  String defaultMessage(String title) {
    return "";
  }

  @Override
  Map<String, String> errorPages(ServletContext context) throws ReflectiveOperationException {
    Internals resources = new Internals(context.getAttribute(PACKAGE + "resources"));
    Map<String, String> pages = new HashMap<>();
    for (Object each : resources.call("getContext").call("findErrorPages").as(Object[].class)) {
      Internals page = new Internals(each);
      String name = page.call("getName").as(String.class);
      pages.put(name.equals("0") ? "" : name, page.call("getLocation").as(String.class));
    }
    return pages;
  }

  @Override
  void dispatchError(String location, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    Object type = request.getAttribute(DISPATCHER_TYPE);
    Object path = request.getAttribute(DISPATCHER_PATH);
    request.setAttribute(DISPATCHER_TYPE, DispatcherType.ERROR);
    request.setAttribute(DISPATCHER_PATH, location);
    try {
      super.dispatchError(location, request, response);
    } finally {
      request.setAttribute(DISPATCHER_TYPE, type);
      request.setAttribute(DISPATCHER_PATH, path);
    }
  }

  private static Internals inside(HttpServletResponse response)
      throws ReflectiveOperationException {
    return Internals.beneath(response).field("response");
  }
}
