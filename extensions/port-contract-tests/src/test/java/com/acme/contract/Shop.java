package com.acme.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Mishap;
import dev.mishap.exception.HttpException;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.slf4j.LoggerFactory;

/** The application that every port serves: {@code GET /shop/{name}} and {@code POST /upload}. */
final class Shop {
  static final String INTERNAL = "table orders_v2 is locked";

  /** Larger than any server's buffer, so that one chunk commits the response. */
  static final byte[] CHUNK = "0123456789abcdef".repeat(4096).getBytes(UTF_8);

  /** Is released when the application begins to read an upload. */
  static final Semaphore UPLOADS = new Semaphore(0);

  static final class OrderMissing extends RuntimeException {
    OrderMissing() {
      super("No order 7");
    }
  }

  static final class SignedOut extends RuntimeException {}

  /** What the application does: it sets the status and the headers, writes, and then may throw. */
  record Reply(int status, Map<String, String> headers, int chunks, RuntimeException failure) {
    void writeTo(OutputStream body) throws IOException {
      for (int i = 0; i < chunks; i++) {
        body.write(CHUNK);
        body.flush();
      }
      if (failure != null) {
        throw failure;
      }
    }

    /** Returns the declared length, or -1. */
    long length() {
      return Long.parseLong(headers.getOrDefault("Content-Length", "-1"));
    }
  }

  private Shop() {}

  static Mishap.Builder withRules(Mishap.Builder builder) {
    return builder
        .on(OrderMissing.class, rule -> rule.status(404).code("ORDER.MISSING").exposeMessage())
        .on(SignedOut.class, rule -> rule.redirect("/login"))
        .set("mishap.http.formats", "/shop/api=json");
  }

  static Reply reply(String name) {
    Map<String, String> binary = Map.of("Content-Type", "application/octet-stream");
    return switch (name) {
      case "fine" -> new Reply(200, Map.of("Content-Type", "text/csv", "ETag", "\"1\""), 1, null);
      case "own-error" -> new Reply(422, binary, 1, null);
      case "endless" -> new Reply(200, binary, Integer.MAX_VALUE, null);
      case "half-chunked" -> new Reply(200, binary, 1, bug());
      case "half-fixed" ->
          new Reply(
              200,
              Map.of("Content-Type", "text/csv", "Content-Length", "" + 2 * CHUNK.length),
              1,
              bug());
      case "headers" ->
          new Reply(
              201,
              Map.of(
                  "Content-Type", "text/csv",
                  "Content-Length", "5",
                  "Content-Disposition", "attachment",
                  "ETag", "\"1\"",
                  "Cache-Control", "max-age=600",
                  "Set-Cookie", "basket=3",
                  "Access-Control-Allow-Origin", "*",
                  "Vary", "Origin"),
              0,
              bug());
      case "missing", "api" -> throw new OrderMissing();
      case "signed-out" -> throw new SignedOut();
      case "conflict" -> throw HttpException.conflict("Shipped already");
      case "busy" -> throw HttpException.tooManyRequests("Slow down", Duration.ofSeconds(30));
      case "error" -> throw new AssertionError(INTERNAL);
      case "logged" -> {
        LoggerFactory.getLogger(Shop.class).debug("Loading order 7");
        throw new IllegalStateException(INTERNAL);
      }
      default -> throw new IllegalStateException(INTERNAL);
    };
  }

  private static RuntimeException bug() {
    return new IllegalStateException(INTERNAL);
  }
}
