package dev.mishap.web;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A servlet whose behaviour each test supplies. */
final class Routes extends HttpServlet {
  interface Route {
    void serve(HttpServletRequest request, HttpServletResponse response) throws Exception;
  }

  private final Map<String, Route> routes = new ConcurrentHashMap<>();

  Routes() {
    put(Wire.PING, Wire.PONG);
  }

  /** Returns the path at which the route now answers. */
  synchronized String add(Route route) {
    return put("/do/" + routes.size(), route);
  }

  String throwing(Exception thrown) {
    return add(
        (in, out) -> {
          throw thrown;
        });
  }

  String put(String path, Route route) {
    routes.put(path, route);
    return path;
  }

  void addTo(ServletContext context) {
    ServletRegistration.Dynamic servlet = context.addServlet("routes", this);
    servlet.setAsyncSupported(true);
    servlet.addMapping("/do/*", "/api/*", "/admin/*", "/container-error");
  }

  static void addFilter(ServletContext context, String name, Filter filter) {
    FilterRegistration.Dynamic added = context.addFilter(name, filter);
    added.setAsyncSupported(true);
    added.addMappingForUrlPatterns(null, true, "/*");
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    String path =
        request.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI) instanceof String included
            ? included
            : request.getRequestURI();
    try {
      routes
          .getOrDefault(path, (in, out) -> out.getOutputStream().print("The container's page"))
          .serve(request, response);
    } catch (IOException | ServletException | RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new ServletException(e);
    }
  }
}
