package dev.mishap.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.ErrorResponse;
import reactor.core.publisher.Mono;

/** Replaces what an uncommitted WebFlux response holds with an outcome. */
final class ReactiveResponses {
  /** Beside Content-*, these describe the abandoned body, or would have a proxy serve another. */
  private static final Set<String> OF_THE_BODY =
      Set.of(
          "etag last-modified expires age cache-control cdn-cache-control surrogate-control accept-ranges location refresh transfer-encoding trailer digest repr-digest x-accel-redirect x-accel-expires x-sendfile"
              .split(" ", -1));

  private ReactiveResponses() {}

  // By clear and add, since HttpHeaders.remove has another signature in Spring 6.
  static void reset(ServerHttpResponse response) {
    Map<String, List<String>> kept = new LinkedHashMap<>();
    response
        .getHeaders()
        .forEach(
            (name, values) -> {
              String lower = name.toLowerCase(Locale.ROOT);
              if (lower.startsWith("content-")
                  ? lower.startsWith("content-security-policy")
                  : !OF_THE_BODY.contains(lower)) {
                kept.put(name, List.copyOf(values));
              }
            });
    response.getHeaders().clear();
    kept.forEach((name, values) -> values.forEach(value -> response.getHeaders().add(name, value)));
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
