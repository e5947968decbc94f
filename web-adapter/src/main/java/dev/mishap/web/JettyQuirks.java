package dev.mishap.web;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Jetty, with its ee10 or its ee11 environment. */
final class JettyQuirks extends Quirks {
  static final String PACKAGE = "org.eclipse.jetty.";
  private static final String EOF = PACKAGE + "io.EofException";
  private static final String ERROR = PACKAGE + "server.error_";

  JettyQuirks() {
    super(PACKAGE);
  }

  @Override
  IOException streamClosed(Object stream) {
    return new Internals(stream).exception(EOF, STREAM_CLOSED);
  }

  @Override
  boolean hasOwnStreamMethods() {
    return true;
  }

  @Override
  boolean refusesShortBody() {
    return true;
  }

  @Override
  boolean closedWriterFails(boolean write) {
    return true;
  }

  @Override
  boolean includeReopensWriter() {
    return true;
  }

  /** Jetty's forward asks no wrapper whether it is committed. It looks up its own response. */
  @Override
  boolean beginsForward(String attribute) {
    return attribute.endsWith(".ServletChannel")
        && StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .dropWhile(
                            frame -> !frame.getClassName().endsWith(".ServletContextRequest"))
                        .skip(1)
                        .findFirst()
                        .filter(caller -> caller.getMethodName().equals("forward"))
                        .isPresent());
  }

  /** Jetty warns of a task that has not begun when its cycle ends. */
  @Override
  void execute(AsyncContext cycle, Runnable job) {
    if (cycle.getRequest().getServletContext().getAttribute(PACKAGE + "server.Executor")
        instanceof Executor pool) {
      pool.execute(job);
    } else {
      super.execute(cycle, job);
    }
  }

  @Override
  boolean failsBeforeListeners(boolean open) {
    return !open;
  }

  @Override
  boolean discardBody(HttpServletResponse response) {
    try {
      return Internals.beneath(response)
          .call("getServletChannel")
          .call("getRequest")
          .call("consumeAvailable")
          .as(Boolean.class);
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  @Override
  boolean abort(HttpServletResponse response, IOException reason) {
    try {
      Internals.beneath(response).as(HttpServletResponse.class).sendError(-1, reason.getMessage());
      return true;
    } catch (ReflectiveOperationException | IOException | RuntimeException e) {
      return false;
    }
  }

  /**
   * After Jetty's own abort, a request tells earlier filters that it is async. In HTTP/2 the
   * connection is shared, so there it takes an exception.
   */
  @Override
  boolean abortBlocking(
      HttpServletRequest request, HttpServletResponse response, IOException reason) {
    try {
      boolean own = request.getProtocol().startsWith("HTTP/1");
      if (own) {
        Internals.beneath(response)
            .call("getServletChannel")
            .call("getEndPoint")
            .as(Closeable.class)
            .close();
      }
      return own;
    } catch (ReflectiveOperationException | IOException e) {
      return false;
    }
  }

  @Override
  IOException unlogged(HttpServletResponse response, IOException reason) {
    return Internals.beneath(response).exception(EOF, String.valueOf(reason.getMessage()));
  }

  @Override
  boolean abortSkipsListeners() {
    return true;
  }

  @Override
  @Nullable UnavailableException unavailable(
      HttpServletRequest request, HttpServletResponse response) {
    try {
      Object thrown =
          handler(request.getServletContext())
              .call("getServletHandler")
              .call("getServlet", request.getHttpServletMapping().getServletName())
              .call("getUnavailableException")
              .value();
      return thrown instanceof UnavailableException unavailable ? unavailable : null;
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }

  @Override
  Map<String, String> errorPages(ServletContext context) throws ReflectiveOperationException {
    Internals errors = handler(context).call("getErrorHandler");
    Map<String, String> pages = new HashMap<>();
    if (errors.value() == null) {
      return pages;
    }
    Map<?, ?> named = errors.call("getErrorPages").as(Map.class);
    named.forEach(
        (key, location) ->
            pages.put(key.equals(ERROR + "page.global") ? "" : (String) key, (String) location));
    for (Object each : errors.field("_errorPageList").as(List.class)) {
      Internals range = new Internals(each);
      String location = range.field("_uri").as(String.class);
      int last = Math.min(599, range.field("_to").as(Integer.class));
      for (int status = range.field("_from").as(Integer.class); status <= last; status++) {
        pages.putIfAbsent(Integer.toString(status), location);
      }
    }
    return pages;
  }

  @Override
  boolean matchesEveryCause() {
    return true;
  }

  @Override
  String standardName(String attribute) {
    return switch (attribute) {
      case ERROR + "status" -> RequestDispatcher.ERROR_STATUS_CODE;
      case ERROR + "message" -> RequestDispatcher.ERROR_MESSAGE;
      case ERROR + "exception" -> RequestDispatcher.ERROR_EXCEPTION;
      case ERROR + "origin" -> RequestDispatcher.ERROR_SERVLET_NAME;
      default -> attribute;
    };
  }

  @Override
  void dispatchError(String location, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    try {
      new Internals(ErrorView.dispatcher(location, request)).call("error", request, response);
    } catch (ReflectiveOperationException e) {
      throw Internals.thrownBy(e);
    }
  }

  private static Internals handler(ServletContext context) throws ReflectiveOperationException {
    return new Internals(context).call("getContextHandler");
  }
}
