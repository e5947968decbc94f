package com.example.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Mishap;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;

/**
 * One servlet in three contexts: with Mishap, with no filter, and with the cheapest possible one.
 */
final class JettyApp extends HttpServlet {
  private static final long serialVersionUID = 1L;
  private static final byte[] OK = "{\"order\":7}".getBytes(UTF_8);
  private static final byte[] FAILED =
      "{\"title\":\"Internal Server Error\",\"status\":500}".getBytes(UTF_8);

  public static void main(String[] args) throws Exception {
    Server server =
        new Server(
            new InetSocketAddress(
                InetAddress.getLoopbackAddress(),
                Integer.parseInt(System.getProperty("server.port"))));
    server.setHandler(
        new ContextHandlerCollection(
            context("/mishap", new MishapFilter(Mishap.create())::register),
            context("/bare", servlets -> {}),
            context(
                "/constant",
                servlets ->
                    servlets
                        .addFilter("constant", (Filter) JettyApp::constant)
                        .addMappingForUrlPatterns(null, false, "/*"))));
    server.start();
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if ("/fail".equals(request.getPathInfo())) {
      throw new IllegalStateException("Cannot load order 7");
    }
    response.setContentType("application/json");
    response.getOutputStream().write(OK);
  }

  private static void constant(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    try {
      chain.doFilter(request, response);
    } catch (RuntimeException e) {
      ((HttpServletResponse) response).setStatus(500);
      response.setContentType("application/problem+json");
      response.getOutputStream().write(FAILED);
    }
  }

  private static ServletContextHandler context(String path, Consumer<ServletContext> filters) {
    ServletContextHandler context = new ServletContextHandler(path);
    context.addServletContainerInitializer(
        (classes, servlets) -> {
          filters.accept(servlets);
          servlets.addServlet("app", new JettyApp()).addMapping("/*");
        });
    return context;
  }
}
