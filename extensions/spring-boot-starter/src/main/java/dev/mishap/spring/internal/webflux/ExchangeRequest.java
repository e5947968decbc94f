package dev.mishap.spring.internal.webflux;

import static org.springframework.web.server.handler.ExceptionHandlingWebHandler.HANDLED_WEB_EXCEPTION;

import dev.mishap.Flow;
import dev.mishap.Incident;
import dev.mishap.port.CauseChain;
import dev.mishap.port.HttpChannel;
import dev.mishap.spring.internal.telemetry.RequestObservation;
import io.micrometer.observation.Observation;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.web.server.ServerWebExchange;

/**
 * Describes a WebFlux request, without reading its body or starting a session.
 *
 * @param observation the request's observation, or one inside it
 */
public record ExchangeRequest(ServerWebExchange exchange, Observation observation)
    implements HttpChannel.Request {
  /** The exchange's attribute for the name of the authenticated user. */
  public static final String USER = ExchangeRequest.class.getName() + ".user";

  @Override
  public String method() {
    return exchange.getRequest().getMethod().name();
  }

  /** A test's mock request may have none. */
  @Override
  public String origin() {
    URI uri = exchange.getRequest().getURI();
    return uri.isAbsolute() ? uri.getScheme() + "://" + uri.getRawAuthority() : "";
  }

  @Override
  public String rawPath() {
    return exchange.getRequest().getPath().value();
  }

  @Override
  public @Nullable String rawQuery() {
    return exchange.getRequest().getURI().getRawQuery();
  }

  @Override
  public String basePath() {
    return exchange.getRequest().getPath().contextPath().value();
  }

  @Override
  public Collection<String> headerNames() {
    return exchange.getRequest().getHeaders().headerSet().stream().map(Map.Entry::getKey).toList();
  }

  /** Not by {@code HttpHeaders.get}, which has another signature in Spring 6. */
  @Override
  public List<String> headers(String name) {
    return exchange.getRequest().getHeaders().headerSet().stream()
        .filter(header -> header.getKey().equalsIgnoreCase(name))
        .flatMap(header -> header.getValue().stream())
        .toList();
  }

  @Override
  public @Nullable String client() {
    InetSocketAddress client = exchange.getRequest().getRemoteAddress();
    return client == null ? null : client.getHostString();
  }

  @Override
  public @Nullable String user() {
    return exchange.getAttribute(USER);
  }

  @Override
  public List<?> unwrapped() {
    return List.of(exchange, this);
  }

  /** A RENDER handler. WebFlux would give the span the exception as it is, secrets and all. */
  static Flow tellObservation(Incident incident) {
    ExchangeRequest request = incident.channel().unwrap(ExchangeRequest.class);
    if (request == null) {
      return Flow.CONTINUE;
    }
    Map<String, Object> attributes = request.exchange.getAttributes();
    var context = ServerRequestObservationContext.findCurrent(attributes).orElse(null);
    if (attributes.remove(HANDLED_WEB_EXCEPTION) instanceof Throwable thrown && context != null) {
      RequestObservation.fail(context, request.observation, incident);
      // For a client that left, Mishap has wrapped the exception whose class the metrics name.
      if (CauseChain.of(incident.exception()).contains(thrown)) {
        context.setError(thrown);
      }
    }
    return Flow.CONTINUE;
  }
}
