package com.example.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.mishap.Mishap;
import dev.mishap.httpserver.MishapHttpFilter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Two of the JDK's servers: one with Mishap's filter, and one that logs every trace itself. */
final class HttpServerApp {
  private static final byte[] OK = Bodies.OK.getBytes(UTF_8);
  private static final byte[] FAILED = Bodies.FAILED.getBytes(UTF_8);
  private static final Logger LOG = LoggerFactory.getLogger(HttpServerApp.class);

  private HttpServerApp() {}

  public static void main(String[] args) throws IOException {
    // Without this, each answer waits 40 ms. It holds for both servers.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    HttpHandler ok = exchange -> send(exchange, 200, "application/json", OK);
    HttpHandler fail =
        exchange -> {
          throw new IllegalStateException("Cannot load order 7");
        };

    MishapHttpFilter filter = new MishapHttpFilter(Mishap.create());
    HttpServer with = create("server.port");
    with.createContext("/ok", ok).getFilters().add(filter);
    with.createContext("/fail", fail).getFilters().add(filter);
    with.start();

    HttpServer baseline = create("baseline.port");
    baseline.createContext("/ok", ok);
    baseline.createContext("/fail", logging(fail));
    baseline.start();
  }

  private static HttpServer create(String port) throws IOException {
    return HttpServer.create(
        new InetSocketAddress(
            InetAddress.getLoopbackAddress(), Integer.parseInt(System.getProperty(port))),
        0);
  }

  private static HttpHandler logging(HttpHandler handler) {
    return exchange -> {
      try {
        handler.handle(exchange);
      } catch (RuntimeException e) {
        LOG.error("{} {} failed", exchange.getRequestMethod(), exchange.getRequestURI(), e);
        send(exchange, 500, "application/problem+json", FAILED);
      }
    };
  }

  private static void send(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }
}
