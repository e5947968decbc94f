package dev.mishap.web;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Undertow. */
final class UndertowQuirks extends Quirks {
  static final String PACKAGE = "io.undertow.servlet.";
  private static final String DISPATCHER = PACKAGE + "spec.RequestDispatcherImpl";

  UndertowQuirks() {
    super("io.undertow.", "org.xnio.");
  }

  /** Undertow would wait for the first request, which would then miss what init adds. */
  @Override
  void initAtStartUp(ServletContext context, String filterName) {
    ServletContextListener starter =
        new ServletContextListener() {
          @Override
          public void contextInitialized(ServletContextEvent event) {
            try {
              deployment(context)
                  .call("getFilters")
                  .call("getManagedFilter", filterName)
                  .call("forceInit");
            } catch (ReflectiveOperationException e) {
              // The first request will do it.
            }
          }
        };
    try {
      deployment(context).call("getDeploymentInfo").call("addDeploymentCompleteListener", starter);
    } catch (ReflectiveOperationException e) {
      // Likewise.
    }
  }

  @Override
  boolean ignoresCloseInInclude() {
    return true;
  }

  @Override
  boolean refuses(Refusable call, GuardedResponse response, BodyLength length) {
    return call == Refusable.RESET_BUFFER ? !length.empty() : call != Refusable.SET_BUFFER_SIZE;
  }

  /**
   * For a wrapped response, Undertow takes the writer, which adds a charset, and flushes it, which
   * loses the Content-Length.
   */
  @Override
  boolean endsForward(HttpServletResponse response) throws IOException {
    boolean ending = !(response instanceof ServletResponseWrapper) && isCalledBy(DISPATCHER);
    try {
      if (ending) {
        new Internals(response).call("closeStreamAndWriter");
      }
      return ending;
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof IOException failed) {
        throw failed;
      }
      return false;
    }
  }

  /** It hangs up on a body over its limit, which it checks beforehand if it knows the length. */
  @Override
  boolean drains(HttpServletRequest request) {
    return request.getContentLengthLong() >= 0;
  }

  @Override
  Throwable unwrap(Throwable thrown) {
    for (Throwable link : Causes.of(thrown)) {
      if (link.getClass() != RuntimeException.class || !Causes.thrower(link).equals(DISPATCHER)) {
        return link;
      }
    }
    return thrown;
  }

  /** A time-out closes the connection under the reader, who may get a NullPointerException. */
  @Override
  boolean hasHungUp(HttpServletResponse response) {
    try {
      return !exchange(response).call("getConnection").call("isOpen").as(Boolean.class);
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** An exception does not do it: Undertow ends the body as if it were whole. */
  @Override
  boolean abort(HttpServletResponse response, IOException reason) {
    try {
      exchange(response).call("getConnection").as(Closeable.class).close();
      return true;
    } catch (ReflectiveOperationException | IOException e) {
      return false;
    }
  }

  /** Undertow logs the exception, and keeps only the time at which the servlet comes back. */
  @Override
  @Nullable UnavailableException unavailable(
      HttpServletRequest request, HttpServletResponse response) {
    try {
      Internals servlet = state(response).call("getCurrentServlet").call("getManagedServlet");
      String message = "The servlet is out of service";
      if (servlet.call("isPermanentlyUnavailable").as(Boolean.class)) {
        return new UnavailableException(message);
      }
      long until = servlet.field("unavailableUntil").as(Long.class);
      long seconds = Math.floorDiv(until - System.currentTimeMillis() + 999, 1000);
      return until == 0 ? null : new UnavailableException(message, (int) seconds);
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  @Override
  boolean answersUnavailableSilently() {
    return true;
  }

  @Override
  Map<String, String> errorPages(ServletContext context) throws ReflectiveOperationException {
    Internals deployment = deployment(context).call("getDeploymentInfo");
    Map<String, String> pages = new HashMap<>();
    for (Object each : deployment.call("getErrorPages").as(List.class)) {
      Internals page = new Internals(each);
      Object status = page.call("getErrorCode").value();
      pages.put(
          page.call("getExceptionType").value() instanceof Class<?> type
              ? type.getName()
              : status == null ? "" : status.toString(),
          page.call("getLocation").as(String.class));
    }
    return pages;
  }

  /** The dispatcher's own method would complete an async request, even if the page failed. */
  @Override
  void dispatchError(String location, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    try {
      Internals state = state(response);
      Internals context = new Internals(request.getServletContext());
      Internals match =
          state
              .load(PACKAGE + "util.DispatchUtils")
              .call(
                  "dispatchError",
                  location,
                  request.getAttribute(RequestDispatcher.ERROR_SERVLET_NAME),
                  null,
                  null,
                  state.call("getOriginalRequest").value(),
                  state.call("getOriginalResponse").value(),
                  context.value());
      Internals earlierRequest = state.call("getServletRequest");
      Internals earlierResponse = state.call("getServletResponse");
      state.call("setServletRequest", request);
      state.call("setServletResponse", response);
      try {
        context
            .call("getDeployment")
            .call("getServletDispatcher")
            .call(
                "dispatchToPath", exchange(response).value(), match.value(), DispatcherType.ERROR);
      } finally {
        state.call("setServletRequest", earlierRequest.value());
        state.call("setServletResponse", earlierResponse.value());
      }
    } catch (ReflectiveOperationException e) {
      throw Internals.thrownBy(e);
    }
  }

  private static Internals deployment(ServletContext context) throws ReflectiveOperationException {
    return new Internals(context).call("getDeployment");
  }

  private static Internals exchange(HttpServletResponse response)
      throws ReflectiveOperationException {
    return Internals.beneath(response).call("getExchange");
  }

  private static Internals state(HttpServletResponse response) throws ReflectiveOperationException {
    Internals exchange = exchange(response);
    Internals key =
        Internals.beneath(response)
            .load(PACKAGE + "handlers.ServletRequestContext")
            .field("ATTACHMENT_KEY");
    return exchange.call("getAttachment", key.value());
  }
}
