package dev.mishap.web;

import dev.mishap.web.Container.Running;
import dev.mishap.web.Container.Site;
import jakarta.servlet.ServletContext;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.jetty.ee10.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.webapp.WebAppContext;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;

/** Starts Jetty, with its ee10 environment unless the name says ee11. */
final class JettyServer {
  private JettyServer() {}

  static Running start(Site site, Consumer<ServletContext> setup) throws Exception {
    ServletContextHandler context = new ServletContextHandler(ServletContextHandler.SESSIONS);
    context.addServletContainerInitializer((classes, servlets) -> setup.accept(servlets));
    if (site.files() != null) {
      context.addServlet(org.eclipse.jetty.ee10.servlet.DefaultServlet.class, "/");
    }
    ErrorPageErrorHandler pages = new ErrorPageErrorHandler();
    site.pages()
        .forEach(
            (key, location) -> {
              if (key == Site.ANY) {
                pages.addErrorPage(400, 599, location);
              } else {
                pages.addErrorPage(keyName(key), location);
              }
            });
    context.setErrorHandler(pages);
    return run(site, context);
  }

  /** Starts the application at the root and at /other, free to dispatch to each other. */
  static Running startTwo(Consumer<ServletContext> setup) throws Exception {
    ContextHandlerCollection contexts = new ContextHandlerCollection();
    for (String path : List.of("/", "/other")) {
      ServletContextHandler context = new ServletContextHandler(path);
      context.addServletContainerInitializer((classes, servlets) -> setup.accept(servlets));
      context.setCrossContextDispatchSupported(true);
      contexts.addHandler(context);
    }
    return serve(Site.PLAIN, contexts);
  }

  static Running deploy(Path war) throws Exception {
    return run(Site.PLAIN.at("/shop"), new WebAppContext(war.toString(), "/shop"));
  }

  static Running startEe11(Site site, Consumer<ServletContext> setup) throws Exception {
    var context =
        new org.eclipse.jetty.ee11.servlet.ServletContextHandler(ServletContextHandler.SESSIONS);
    context.addServletContainerInitializer((classes, servlets) -> setup.accept(servlets));
    if (site.files() != null) {
      context.addServlet(org.eclipse.jetty.ee11.servlet.DefaultServlet.class, "/");
    }
    var pages = new org.eclipse.jetty.ee11.servlet.ErrorPageErrorHandler();
    site.pages()
        .forEach(
            (key, location) ->
                pages.addErrorPage(
                    key == Site.ANY ? ErrorPageErrorHandler.GLOBAL_ERROR_PAGE : keyName(key),
                    location));
    context.setErrorHandler(pages);
    return run(site, context);
  }

  static Running deployEe11(Path war) throws Exception {
    return run(
        Site.PLAIN.at("/shop"),
        new org.eclipse.jetty.ee11.webapp.WebAppContext(war.toString(), "/shop"));
  }

  private static String keyName(Object key) {
    return key instanceof Class<?> type ? type.getName() : key.toString();
  }

  private static Running run(Site site, ContextHandler context) throws Exception {
    context.setContextPath(site.path().isEmpty() ? "/" : site.path());
    if (site.files() != null) {
      context.setBaseResourceAsPath(site.files());
    }
    return serve(site, context);
  }

  private static Running serve(Site site, Handler handler) throws Exception {
    Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    ((ServerConnector) server.getConnectors()[0]).setIdleTimeout(site.idle().toMillis());
    server.setHandler(handler);
    server.start();
    return new Running(server.getURI().getPort(), server::stop);
  }
}
