package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A real container on a loopback port. */
enum Container {
  TOMCAT,
  /** Jetty's Servlet 6.0 environment. */
  JETTY,
  /** Jetty's Servlet 6.1 environment. */
  JETTY_EE11,
  UNDERTOW;

  /**
   * What an application declares to its container.
   *
   * @param pages locations by status, by exception class, or for {@link #ANY} failure
   * @param files the folder that the container's default servlet serves, or null
   * @param idle how long the container waits for a silent client
   */
  record Site(String path, Map<Object, String> pages, Path files, Duration idle) {
    static final Object ANY = "any";
    static final Site PLAIN = new Site("", Map.of(), null, Duration.ofMinutes(1));

    Site at(String other) {
      return new Site(other, pages, files, idle);
    }

    Site withPages(Map<Object, String> other) {
      return new Site(path, other, files, idle);
    }

    Site withFiles(Path other) {
      return new Site(path, pages, other, idle);
    }

    Site withIdle(Duration other) {
      return new Site(path, pages, files, other);
    }
  }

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

    /** Returns the answer to a GET, and whether its connection serves another request. */
    Wire wire(String target, String... headers) throws IOException {
      String lines = Stream.of(headers).map(line -> line + "\r\n").collect(joining());
      try (Socket socket =
          open("GET " + target + " HTTP/1.1\r\nHost: localhost\r\n" + lines + "\r\n")) {
        return Wire.finish(socket);
      }
    }

    @Override
    public void close() throws Exception {
      stop.close();
    }
  }

  /** Starts an application that has the error page /container-error. */
  Running start(Consumer<ServletContext> setup) throws Exception {
    return start(Site.PLAIN.withPages(Map.of(Site.ANY, "/container-error")), setup);
  }

  Running start(Site site, Consumer<ServletContext> setup) throws Exception {
    return switch (this) {
      case TOMCAT -> TomcatServer.start(site, setup);
      case JETTY -> JettyServer.start(site, setup);
      case JETTY_EE11 -> JettyServer.startEe11(site, setup);
      case UNDERTOW -> UndertowServer.start(site, setup);
    };
  }

  Running deploy(Path war) throws Exception {
    return switch (this) {
      case TOMCAT -> TomcatServer.deploy(war);
      case JETTY -> JettyServer.deploy(war);
      case JETTY_EE11 -> JettyServer.deployEe11(war);
      case UNDERTOW -> throw new UnsupportedOperationException("Undertow reads no web.xml");
    };
  }
}
