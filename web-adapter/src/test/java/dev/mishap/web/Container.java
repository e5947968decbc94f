package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.ErrorPage;
import org.eclipse.jetty.ee10.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.webapp.WebAppContext;
import org.eclipse.jetty.server.Server;

/** A real container on a loopback port. Each has the error page /container-error. */
enum Container {
  TOMCAT {
    @Override
    Running start(Consumer<ServletContext> setup) throws Exception {
      Tomcat tomcat = tomcat();
      Context context = tomcat.addContext("", null);
      context.addServletContainerInitializer((classes, servlets) -> setup.accept(servlets), null);
      ErrorPage page = new ErrorPage();
      page.setLocation("/container-error");
      context.addErrorPage(page);
      return run(tomcat);
    }

    @Override
    Running deploy(Path war) throws Exception {
      Tomcat tomcat = tomcat();
      tomcat.setAddDefaultWebXmlToWebapp(false);
      ((org.apache.catalina.core.StandardHost) tomcat.getHost()).setUnpackWARs(false);
      tomcat
          .addWebapp("/shop", war.toString())
          .setJarScanner(
              new org.apache.tomcat.util.scan.StandardJarScanner() {
                @Override
                public boolean isScanClassPath() {
                  return false;
                }
              });
      return run(tomcat);
    }
  },
  JETTY {
    @Override
    Running start(Consumer<ServletContext> setup) throws Exception {
      ServletContextHandler context = new ServletContextHandler(ServletContextHandler.SESSIONS);
      context.addServletContainerInitializer((classes, servlets) -> setup.accept(servlets));
      ErrorPageErrorHandler pages = new ErrorPageErrorHandler();
      pages.addErrorPage(400, 599, "/container-error");
      context.setErrorHandler(pages);
      return run(context);
    }

    @Override
    Running deploy(Path war) throws Exception {
      return run(new WebAppContext(war.toString(), "/shop"));
    }
  };

  /** A started container. */
  record Running(int port, AutoCloseable stop) implements AutoCloseable {
    private static final HttpClient CLIENT =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    String url(String path) {
      return "http://127.0.0.1:" + port + path;
    }

    HttpResponse<String> get(String path, String... headers)
        throws IOException, InterruptedException {
      return send("GET", path, "", headers);
    }

    HttpResponse<String> send(String method, String path, String body, String... headers)
        throws IOException, InterruptedException {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create(url(path)))
              .timeout(Duration.ofSeconds(20))
              .method(method, HttpRequest.BodyPublishers.ofString(body));
      return CLIENT.send(
          (headers.length == 0 ? request : request.headers(headers)).build(),
          HttpResponse.BodyHandlers.ofString());
    }

    Socket open(String request) throws IOException {
      Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setSoTimeout(20_000);
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return socket;
    }

    /** Returns every byte that comes back, framing included. */
    String raw(String method, String target) throws IOException {
      try (Socket socket =
          open(
              method
                  + " "
                  + target
                  + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")) {
        return new String(socket.getInputStream().readAllBytes(), UTF_8);
      }
    }

    @Override
    public void close() throws Exception {
      stop.close();
    }
  }

  abstract Running start(Consumer<ServletContext> setup) throws Exception;

  abstract Running deploy(Path war) throws Exception;

  private static Tomcat tomcat() throws IOException {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(
        Files.createTempDirectory(Path.of("target").toAbsolutePath(), "tomcat").toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    return tomcat;
  }

  private static Running run(Tomcat tomcat) throws Exception {
    tomcat.start();
    return new Running(
        tomcat.getConnector().getLocalPort(),
        () -> {
          tomcat.stop();
          tomcat.destroy();
        });
  }

  private static Running run(ServletContextHandler context) throws Exception {
    Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    server.setHandler(context);
    server.start();
    return new Running(server.getURI().getPort(), server::stop);
  }
}
