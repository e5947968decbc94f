package dev.mishap.spring.internal.webflux;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.ErrorResponse;
import reactor.core.publisher.Mono;

/** Replaces what an uncommitted WebFlux response holds with an outcome. */
final class ResponseWriter {
  private ResponseWriter() {}

  // By clear and add, since HttpHeaders.remove has another signature in Spring 6.
  static void reset(ServerHttpResponse response, Outcome outcome) {
    Map<String, List<String>> kept = new LinkedHashMap<>();
    response
        .getHeaders()
        .forEach(
            (name, values) -> {
              if (outcome.keepsHeader(name)) {
                kept.put(name, List.copyOf(values));
              }
            });
    response.getHeaders().clear();
    kept.forEach((name, values) -> values.forEach(value -> response.getHeaders().add(name, value)));
  }

  /** Marks an answer that the application writes itself. */
  static void addIds(ServerHttpResponse response, Outcome outcome) {
    response.getHeaders().set("Incident-Id", outcome.id());
    String trace = outcome.headers().get("Trace-Id");
    if (trace != null) {
      response.getHeaders().set("Trace-Id", trace);
    }
  }

  static void addHeaders(ServerHttpResponse response, ErrorResponse source) {
    source
        .getHeaders()
        .forEach((name, values) -> values.forEach(value -> response.getHeaders().add(name, value)));
  }

  static Mono<Void> send(ServerHttpResponse response, Outcome outcome) {
    HttpHeaders headers = response.getHeaders();
    outcome
        .headers()
        .forEach(
            (name, value) -> {
              if (name.equalsIgnoreCase("Vary")) {
                headers.add(name, value);
              } else if (!name.equalsIgnoreCase("Set-Cookie")) {
                headers.set(name, value);
              } else if (!has(headers, name, value)) {
                headers.add(name, value);
              }
            });
    byte[] body = outcome.body().getBytes(UTF_8);
    if (outcome.contentType() != null) {
      headers.set("Content-Type", outcome.contentType());
    }
    headers.setContentLength(body.length);
    response.setStatusCode(HttpStatusCode.valueOf(outcome.status()));
    return response.writeWith(Mono.fromSupplier(() -> response.bufferFactory().wrap(body)));
  }

  private static boolean has(HttpHeaders headers, String name, String value) {
    return headers.headerSet().stream()
        .anyMatch(
            header -> header.getKey().equalsIgnoreCase(name) && header.getValue().contains(value));
  }
}
