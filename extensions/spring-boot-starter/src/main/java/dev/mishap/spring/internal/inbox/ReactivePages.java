package dev.mishap.spring.internal.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Channel;
import dev.mishap.Pages;
import dev.mishap.port.HttpChannel;
import dev.mishap.spring.internal.webflux.ExchangeRequest;
import io.micrometer.observation.Observation;
import java.net.URLEncoder;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.web.server.csrf.CsrfToken;
import org.springframework.util.ClassUtils;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Serves the inbox's pages on WebFlux.
 *
 * @param first whether this filter comes before the application's authentication
 */
public record ReactivePages(Pages pages, boolean first) implements WebFilter {
  private static final boolean SECURITY =
      ClassUtils.isPresent(
          "org.springframework.security.web.server.csrf.CsrfToken",
          ReactivePages.class.getClassLoader());

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    if (!pages.serves(exchange.getRequest().getPath().pathWithinApplication().value())) {
      return chain.filter(exchange);
    }
    Channel channel = HttpChannel.of(new ExchangeRequest(exchange, Observation.NOOP)).build();
    if (first && pages.waitsForUser(channel)) {
      return chain.filter(exchange);
    }
    return body(exchange)
        .map(body -> Pages.Visit.anonymous(channel, body))
        .flatMap(visit -> SECURITY ? Secured.complete(visit, exchange) : Mono.just(visit))
        .publishOn(Schedulers.boundedElastic())
        .map(pages::answer)
        .flatMap(answer -> send(answer, exchange.getResponse()));
  }

  /** A filter may have read a form already, and the exchange then has the only copy. */
  private static Mono<String> body(ServerWebExchange exchange) {
    if (!exchange.getRequest().getMethod().equals(HttpMethod.POST)) {
      return Mono.just("");
    }
    Mono<String> read =
        String.valueOf(exchange.getRequest().getHeaders().getFirst("Content-Type"))
                .contains("urlencoded")
            ? exchange.getFormData().map(ReactivePages::encode)
            : DataBufferUtils.join(exchange.getRequest().getBody(), Pages.LARGEST_BODY)
                .map(
                    buffer -> {
                      String text = buffer.toString(UTF_8);
                      DataBufferUtils.release(buffer);
                      return text;
                    });
    return read.defaultIfEmpty("")
        .onErrorReturn(DataBufferLimitException.class, " ".repeat(Pages.LARGEST_BODY + 1));
  }

  private static String encode(Map<String, ? extends Iterable<String>> fields) {
    StringJoiner form = new StringJoiner("&");
    fields.forEach(
        (name, values) -> {
          for (String value : values) {
            form.add(
                URLEncoder.encode(name, UTF_8)
                    + "="
                    + URLEncoder.encode(value == null ? "" : value, UTF_8));
          }
        });
    return form.toString();
  }

  private static Mono<Void> send(Pages.Answer answer, ServerHttpResponse response) {
    byte[] body = answer.body().getBytes(UTF_8);
    response.setStatusCode(HttpStatusCode.valueOf(answer.status()));
    answer.headers().forEach(response.getHeaders()::set);
    response.getHeaders().setContentLength(body.length);
    return response.writeWith(Mono.fromSupplier(() -> response.bufferFactory().wrap(body)));
  }

  /** A class of its own, which is loaded only if there is Spring Security. */
  private static final class Secured {
    static Mono<Pages.Visit> complete(Pages.Visit visit, ServerWebExchange exchange) {
      // Asking for the token starts a session, which a client of the JSON API should not get.
      Mono<CsrfToken> token =
          visit.channel().path().contains("/api/")
              ? Mono.empty()
              : exchange.getAttributeOrDefault(CsrfToken.class.getName(), Mono.empty());
      return Mono.zip(
          exchange.getPrincipal().map(Optional::of).defaultIfEmpty(Optional.empty()),
          token.map(it -> Map.of(it.getParameterName(), it.getToken())).defaultIfEmpty(Map.of()),
          (user, csrf) -> SecuredVisits.of(visit, user.orElse(null), csrf));
    }
  }
}
