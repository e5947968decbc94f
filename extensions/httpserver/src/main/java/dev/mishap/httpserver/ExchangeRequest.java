package dev.mishap.httpserver;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsExchange;
import dev.mishap.port.HttpChannel;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an exchange's request for Mishap. */
record ExchangeRequest(HttpExchange exchange) implements HttpChannel.Request {
  @Override
  public String method() {
    return exchange.getRequestMethod();
  }

  @Override
  public String origin() {
    String host = headers("Host").stream().findFirst().orElse("localhost");
    return (exchange instanceof HttpsExchange ? "https://" : "http://") + host;
  }

  @Override
  public String rawPath() {
    return exchange.getRequestURI().getRawPath();
  }

  @Override
  public @Nullable String rawQuery() {
    return exchange.getRequestURI().getRawQuery();
  }

  @Override
  public Collection<String> headerNames() {
    return exchange.getRequestHeaders().keySet();
  }

  @Override
  public List<String> headers(String name) {
    List<String> values = exchange.getRequestHeaders().get(name);
    return values == null ? List.of() : values;
  }

  @Override
  public String client() {
    return exchange.getRemoteAddress().getAddress().getHostAddress();
  }

  @Override
  public @Nullable String user() {
    return exchange.getPrincipal() == null ? null : exchange.getPrincipal().getUsername();
  }

  @Override
  public List<?> unwrapped() {
    return List.of(exchange);
  }
}
