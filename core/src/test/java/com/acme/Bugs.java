package com.acme;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.exception.TechnicalException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Application code that fails in ways which a fingerprint must tell apart, or must not. */
public final class Bugs {
  private Bugs() {}

  public static void ship(boolean first) {
    if (first) {
      require(false);
    }
    pack();
  }

  private static void pack() {
    require(false);
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw refusal();
    }
  }

  private static RuntimeException refusal() {
    return new IllegalStateException("refused");
  }

  public static RuntimeException coded(String code) {
    return new TechnicalException(code, "failed", null);
  }

  public static Object read(String json) throws IOException {
    return new ObjectMapper().readTree(json);
  }

  public static int number(String text) {
    return Integer.parseInt(text);
  }

  public static int failAtDepth(int depth) {
    if (depth == 0) {
      throw new IllegalStateException();
    }
    return depth < 0 ? 0 : failAtDepth(depth - 1) + 1;
  }

  public static Object priceWhenDone(boolean alreadyDone) {
    CompletableFuture<String> order = new CompletableFuture<>();
    if (alreadyDone) {
      order.complete("x");
    }
    CompletableFuture<Integer> price = order.thenApply(Bugs::number);
    new Thread(() -> order.complete("x")).start();
    return price.join();
  }

  public static Object call(HttpClient client, int port) throws Exception {
    return client.send(
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port)).build(),
        HttpResponse.BodyHandlers.discarding());
  }

  public static int ping(int n) {
    return n < 0 ? 0 : pong(String.valueOf(List.of(n)).length()) + 1;
  }

  public static int pong(int n) {
    return ping(n) + 1;
  }
}
