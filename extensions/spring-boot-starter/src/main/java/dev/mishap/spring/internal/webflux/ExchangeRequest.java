package dev.mishap.spring.internal.webflux;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Format;
import dev.mishap.Incident;
import dev.mishap.spring.internal.telemetry.RequestObservation;
import io.micrometer.observation.Observation;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.handler.ExceptionHandlingWebHandler;

/**
 * Describes a WebFlux request, without reading its body or starting a session.
 *
 * @param answer who gives the answer
 * @param observation the request's observation, or one inside it
 */
public record ExchangeRequest(ServerWebExchange exchange, Answer answer, Observation observation)
    implements Channel {
  /** The exchange's attribute for the name of the authenticated user. */
  public static final String USER = ExchangeRequest.class.getName() + ".user";

  /** What becomes of the response. */
  enum Answer {
    MISHAPS(""),
    /** Spring Security has chosen the status, and Mishap writes the body. */
    REFUSAL(""),
    OWN("the application's own"),
    COMMITTED("already committed"),
    CLIENT_LEFT("the client left");

    private final String words;

    Answer(String words) {
      this.words = words;
    }
  }

  private ServerHttpRequest request() {
    return exchange.getRequest();
  }

  @Override
  public Kind kind() {
    return Kind.HTTP;
  }

  @Override
  public String name() {
    return request().getMethod().name() + " " + request().getPath().value();
  }

  @Override
  public @Nullable Format format() {
    return answer == Answer.MISHAPS || answer == Answer.REFUSAL ? null : Format.NONE;
  }

  @Override
  public int answeredStatus() {
    HttpStatusCode status = exchange.getResponse().getStatusCode();
    return (answer == Answer.OWN || answer == Answer.REFUSAL) && status != null
        ? status.value()
        : 0;
  }

  @Override
  public String path() {
    return request().getPath().pathWithinApplication().value();
  }

  @Override
  public String basePath() {
    return request().getPath().contextPath().value();
  }

  @Override
  public String url() {
    return request().getURI().toASCIIString();
  }

  @Override
  public Collection<String> headerNames() {
    List<String> names = new ArrayList<>();
    request().getHeaders().forEach((name, values) -> names.add(name));
    return names;
  }

  // By forEach, since HttpHeaders.get has another signature in Spring 6.
  @Override
  public @Nullable String header(String name) {
    List<String> found = new ArrayList<>(1);
    request()
        .getHeaders()
        .forEach(
            (each, values) -> {
              if (each.equalsIgnoreCase(name)) {
                found.addAll(values);
              }
            });
    return found.isEmpty() ? null : String.join(", ", found);
  }

  @Override
  public Map<String, String> details() {
    InetSocketAddress client = request().getRemoteAddress();
    Map<String, String> details = new LinkedHashMap<>();
    details.put("method", request().getMethod().name());
    details.put("path", request().getPath().value());
    details.put("query", requireNonNullElse(request().getURI().getRawQuery(), ""));
    details.put("referer", requireNonNullElse(request().getHeaders().getFirst("Referer"), ""));
    details.put("client", client == null ? "" : client.getHostString());
    details.put("user", exchange.getAttributeOrDefault(USER, ""));
    details.put("response", answer.words);
    details.values().removeIf(String::isEmpty);
    return details;
  }

  /** Any cookie may be a credential, whatever its name. */
  @Override
  public Map<String, Supplier<? extends Map<String, ?>>> tables() {
    Map<String, String> cookies = new LinkedHashMap<>();
    request().getCookies().keySet().forEach(name -> cookies.put(name, "********"));
    return Map.of("Cookies", () -> cookies);
  }

  @Override
  public <T> @Nullable T unwrap(Class<T> type) {
    return type.isInstance(exchange) ? type.cast(exchange) : null;
  }

  /** A RENDER handler. WebFlux would give the span the exception as it is, secrets and all. */
  static Flow tellObservation(Incident incident) {
    if (incident.channel() instanceof ExchangeRequest channel) {
      Map<String, Object> attributes = channel.exchange().getAttributes();
      if (attributes.remove(ExceptionHandlingWebHandler.HANDLED_WEB_EXCEPTION) != null) {
        ServerRequestObservationContext.findCurrent(attributes)
            .ifPresent(
                context -> RequestObservation.fail(context, channel.observation(), incident));
      }
    }
    return Flow.CONTINUE;
  }

  /** A CLASSIFY handler for what is settled before any rule is asked. */
  static Flow settle(Incident incident) {
    if (incident.channel() instanceof ExchangeRequest channel
        && channel.answer() == Answer.CLIENT_LEFT) {
      incident.decide(rule -> rule.status(400).level(Level.DEBUG).trace(false));
    }
    return Flow.CONTINUE;
  }
}
