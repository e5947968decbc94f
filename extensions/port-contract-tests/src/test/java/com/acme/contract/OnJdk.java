package com.acme.contract;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.mishap.Mishap;
import dev.mishap.exception.HttpException;
import dev.mishap.httpserver.MishapHttpFilter;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** The shop on the JDK's server, which leaves routing to the application. */
final class OnJdk {
  private OnJdk() {}

  static int start(Mishap mishap) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", OnJdk::route).getFilters().add(new MishapHttpFilter(mishap));
    server.start();
    return server.getAddress().getPort();
  }

  private static void route(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      if (path.startsWith("/shop/")) {
        reply(Shop.reply(path.substring("/shop/".length())), exchange);
      } else if (path.equals("/orders")) {
        Orders.place(Orders.JSON.readValue(exchange.getRequestBody(), Orders.Order.class));
        exchange.sendResponseHeaders(204, -1);
      } else if (!path.equals("/upload")) {
        throw new HttpException(404, null);
      } else if (!exchange.getRequestMethod().equals("POST")) {
        throw HttpException.methodNotAllowed("POST");
      } else {
        Shop.UPLOADS.release();
        exchange.getRequestBody().readAllBytes();
        exchange.sendResponseHeaders(204, -1);
      }
    }
  }

  private static void reply(Shop.Reply reply, HttpExchange exchange) throws IOException {
    reply.headers().forEach(exchange.getResponseHeaders()::set);
    try (OutputStream body = exchange.getResponseBody()) {
      if (reply.chunks() > 0) {
        exchange.sendResponseHeaders(reply.status(), Math.max(0, reply.length()));
      }
      reply.writeTo(body);
    }
  }
}
