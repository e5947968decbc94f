package com.example.shop;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Mishap;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The HTTP port, on embedded Jetty. */
@Command(
    name = "web",
    mixinStandardHelpOptions = true,
    description = "Serves a page of failures to click.")
final class ShopWeb implements Callable<Integer> {
  @Option(names = "--debug", description = "Show the debug page.")
  boolean debug;

  @Option(names = "--port", paramLabel = "N", description = "The loopback port (default: 8080).")
  int port = 8080;

  @Override
  public Integer call() throws Exception {
    Server server =
        start((debug ? Bootstrap.mishap().debug(true) : Bootstrap.mishap()).build(), port);
    System.out.println("Open " + server.getURI() + " (the log is " + OperatorLog.file() + ")");
    server.join();
    return 0;
  }

  static Server start(Mishap mishap, int port) throws Exception {
    ServletContextHandler context = new ServletContextHandler();
    context.addServletContainerInitializer(
        (classes, servlets) -> {
          new MishapFilter(mishap).register(servlets);
          servlets.addServlet("shop", new ShopServlet()).addMapping("", "/do/*");
        });
    Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    server.setHandler(context);
    server.start();
    return server;
  }

  private static final class ShopServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      if (request.getServletPath().isEmpty()) {
        response.setContentType("text/html;charset=utf-8");
        try (InputStream index = requireNonNull(getClass().getResourceAsStream("index.html"))) {
          index.transferTo(response.getOutputStream());
        }
      } else {
        response.setContentType("text/plain;charset=utf-8");
        response
            .getWriter()
            .println(
                new Shop().perform(requireNonNullElse(request.getPathInfo(), "/").substring(1)));
      }
    }
  }
}
