package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A request for tests that need no server. */
record Http(String path, Map<String, String> headers, Map<String, String> details)
    implements Channel {
  static final Http JSON = accepting("application/json");
  static final Http HTML = accepting("text/html");
  static final Http XML = accepting("application/xml");
  static final Http TEXT = accepting("text/plain");
  static final List<Http> ALL = List.of(JSON, HTML, XML, TEXT);

  static Http accepting(String type) {
    return new Http("/orders/7", Map.of("Accept", type), Map.of("method", "GET"));
  }

  Http with(String name, String value) {
    Map<String, String> more = new LinkedHashMap<>(headers);
    more.put(name, value);
    return new Http(path, more, details);
  }

  Http at(String other) {
    return new Http(other, headers, details);
  }

  Http query(String query) {
    return new Http(path, headers, Map.of("method", "GET", "query", query));
  }

  static JsonNode json(Outcome outcome) {
    try {
      return new ObjectMapper().readTree(outcome.body().getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Kind kind() {
    return Kind.HTTP;
  }

  @Override
  public String name() {
    return "GET " + path;
  }

  @Override
  public String url() {
    return "http://localhost:8080"
        + path
        + (details.containsKey("query") ? "?" + details.get("query") : "");
  }

  @Override
  public Collection<String> headerNames() {
    return headers.keySet();
  }

  @Override
  public String header(String name) {
    return headers.get(name);
  }
}
