package dev.mishap.spring.internal.webflux;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Outcome;
import dev.mishap.port.AnswerHeaders;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.ErrorResponse;
import reactor.core.publisher.Mono;

/** Replaces what an uncommitted WebFlux response holds with an outcome. */
final class ResponseWriter {
  private ResponseWriter() {}

  /** Marks an answer that the application writes itself. */
  static void addIds(ServerHttpResponse response, Outcome outcome) {
    AnswerHeaders.ids(outcome).forEach(response.getHeaders()::set);
  }

  /** Adds the headers that an exception carries, such as {@code Allow}. */
  static void addHeaders(ServerHttpResponse response, ErrorResponse source) {
    source.getHeaders().forEach((name, values) -> add(response, name, values));
  }

  // By forEach, clear and add, as HttpHeaders' other methods have other signatures in Spring 6.
  static Mono<Void> send(ServerHttpResponse response, Outcome outcome) {
    Map<String, List<String>> abandoned = new LinkedHashMap<>();
    response.getHeaders().forEach(abandoned::put);
    Map<String, List<String>> headers = AnswerHeaders.of(outcome, abandoned);
    response.getHeaders().clear();
    headers.forEach((name, values) -> add(response, name, values));
    byte[] body = outcome.body().getBytes(UTF_8);
    response.getHeaders().setContentLength(body.length);
    response.setStatusCode(HttpStatusCode.valueOf(outcome.status()));
    return response.writeWith(Mono.fromSupplier(() -> response.bufferFactory().wrap(body)));
  }

  private static void add(ServerHttpResponse response, String name, List<String> values) {
    values.forEach(value -> response.getHeaders().add(name, value));
  }
}
