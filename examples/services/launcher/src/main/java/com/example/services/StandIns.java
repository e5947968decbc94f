package com.example.services;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** One loopback server that stands in for a token issuer, a span collector and Sentry. */
final class StandIns implements AutoCloseable {
  private final RSAKey key = new RSAKeyGenerator(2048).generate();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  /**
   * Starts the server.
   *
   * @param spans gets each batch of spans, in OTLP's binary form
   * @param sentry gets each of Sentry's error events, as JSON
   */
  StandIns(Consumer<byte[]> spans, Consumer<String> sentry) throws IOException, JOSEException {
    server.createContext("/keys", exchange -> answer(exchange, new JWKSet(key).toString()));
    server.createContext(
        "/spans",
        exchange -> {
          spans.accept(body(exchange));
          answer(exchange, "");
        });
    server.createContext(
        "/api",
        exchange -> {
          // An envelope has a line for its own header, and then one for each item's and each item.
          List<String> lines = new String(body(exchange), UTF_8).lines().toList();
          if (lines.size() > 2 && lines.get(1).contains("\"type\":\"event\"")) {
            sentry.accept(lines.get(2));
          }
          answer(exchange, "{}");
        });
    server.start();
  }

  String address() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  /** Returns a token that the services accept. A negative lifetime gives one that has expired. */
  String token(String user, String scopes, Duration lifetime) throws JOSEException {
    SignedJWT token =
        new SignedJWT(
            new JWSHeader(JWSAlgorithm.RS256),
            new JWTClaimsSet.Builder()
                .subject(user)
                .claim("scope", scopes)
                .claim("exp", Instant.now().plus(lifetime).getEpochSecond())
                .build());
    token.sign(new RSASSASigner(key));
    return token.serialize();
  }

  private static byte[] body(HttpExchange exchange) throws IOException {
    InputStream in = exchange.getRequestBody();
    boolean zipped = "gzip".equals(exchange.getRequestHeaders().getFirst("Content-Encoding"));
    return (zipped ? new GZIPInputStream(in) : in).readAllBytes();
  }

  private static void answer(HttpExchange exchange, String json) throws IOException {
    try (exchange) {
      byte[] body = json.getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.sendResponseHeaders(200, body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
