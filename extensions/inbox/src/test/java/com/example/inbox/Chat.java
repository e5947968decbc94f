package com.example.inbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** A webhook on loopback, which answers with the statuses that it is given, and then with 200. */
final class Chat implements AutoCloseable {
  /** In place of a status, it never answers. */
  static final int SILENCE = 0;

  static final String PATH = "/services/" + "room" + "-key";

  final Queue<Integer> statuses = new ConcurrentLinkedQueue<>();
  final List<JsonNode> attempts = new CopyOnWriteArrayList<>();
  final List<String> taken = new CopyOnWriteArrayList<>();
  private final HttpServer server;

  Chat() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        PATH,
        exchange -> {
          JsonNode body = new ObjectMapper().readTree(exchange.getRequestBody());
          Integer status = statuses.poll();
          if (status == null) {
            taken.add(body.get("text").asText());
          }
          attempts.add(body);
          if (status == null || status != SILENCE) {
            exchange.sendResponseHeaders(status == null ? 200 : status, -1);
            exchange.close();
          }
        });
    server.start();
  }

  String setting() {
    return "inbox.webhook=http://127.0.0.1:" + server.getAddress().getPort() + PATH;
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
