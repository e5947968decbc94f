package com.example.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Mishap;
import dev.mishap.inbox.Inbox;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One servlet in six contexts: with Mishap, with its inbox too, with no filter, with the cheapest
 * possible one, and with two that also log a line, without and with the trace.
 */
final class JettyApp extends HttpServlet {
  private static final long serialVersionUID = 1L;
  private static final byte[] OK = Bodies.OK.getBytes(UTF_8);
  private static final byte[] FAILED = Bodies.FAILED.getBytes(UTF_8);
  private static final Logger LOG = LoggerFactory.getLogger(JettyApp.class);
  private static final int DEEP = 100;

  private volatile int callsToDepth;

  public static void main(String[] args) throws Exception {
    Server server =
        new Server(
            new InetSocketAddress(
                InetAddress.getLoopbackAddress(),
                Integer.parseInt(System.getProperty("server.port"))));
    server.setHandler(
        new ContextHandlerCollection(
            context("/mishap", new MishapFilter(Mishap.create())::register),
            context("/inbox", withInbox(args)::register),
            context("/bare", servlets -> {}),
            context("/constant", filter((request, e) -> {})),
            context("/line", filter(JettyApp::logLine)),
            context("/logging", filter(JettyApp::logTrace))));
    server.start();
  }

  /** An argument is the inbox's URL. The cap is so low that a storm has to prune as it writes. */
  private static MishapFilter withInbox(String[] args) {
    Mishap.Builder builder = Mishap.builder();
    if (args.length > 0) {
      Inbox.create()
          .addTo(builder)
          .set("mishap.inbox.database.url", args[0])
          .set("mishap.inbox.max-size", "100MiB");
    }
    return new MishapFilter(builder.build());
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if ("/fail".equals(request.getPathInfo())) {
      throw new IllegalStateException("Cannot load order 7");
    }
    if ("/deep".equals(request.getPathInfo())) {
      if (callsToDepth == 0) {
        callsToDepth = DEEP - new Throwable().getStackTrace().length;
      }
      failAfter(callsToDepth);
    }
    response.setContentType("application/json");
    response.getOutputStream().write(OK);
  }

  private static void failAfter(int calls) {
    if (calls > 1) {
      failAfter(calls - 1);
    } else if (calls == 1) {
      throw new IllegalStateException("Cannot load order 7");
    }
  }

  private static void logLine(HttpServletRequest request, RuntimeException e) {
    LOG.error("{} {} failed: {}", request.getMethod(), request.getRequestURI(), e.toString());
  }

  private static void logTrace(HttpServletRequest request, RuntimeException e) {
    LOG.error("{} {} failed", request.getMethod(), request.getRequestURI(), e);
  }

  private static Consumer<ServletContext> filter(
      BiConsumer<HttpServletRequest, RuntimeException> log) {
    Filter filter =
        (request, response, chain) -> {
          try {
            chain.doFilter(request, response);
          } catch (RuntimeException e) {
            log.accept((HttpServletRequest) request, e);
            ((HttpServletResponse) response).setStatus(500);
            response.setContentType("application/problem+json");
            response.getOutputStream().write(FAILED);
          }
        };
    return servlets ->
        servlets.addFilter("own", filter).addMappingForUrlPatterns(null, false, "/*");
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
