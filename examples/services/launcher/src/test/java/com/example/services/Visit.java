package com.example.services;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.testing.Fixtures;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * All that the services gave out between their start and their stop, for one round of requests.
 *
 * @param logs the lines of both services
 * @param metrics the lines of both services, each after its service's name
 */
record Visit(
    Map<Call, HttpResponse<String>> answers,
    List<JsonNode> logs,
    List<String> metrics,
    List<Span> spans,
    List<JsonNode> sentry) {

  /** The requests, in the order in which they are sent to the orders service. */
  enum Call {
    FOUND(200, "shop", "GET /orders/1"),
    PLACED(201, "shop", order("second", "tea", 1)),
    CANCELLED(204, "shop admin", "DELETE /orders/2"),
    API_DOCUMENT(200, "", "GET /v3/api-docs"),
    LOGGED_AND_SURVIVED(200, "shop", "GET /orders/1/label"),
    NO_TOKEN(401, "", "GET /orders/1"),
    EXPIRED_TOKEN(401, "expired", "GET /orders/1"),
    MISSING_SCOPE(403, "other", "GET /orders/1"),
    NOT_ALLOWED(403, "shop", "DELETE /orders/1"),
    NO_SUCH_ORDER(404, "shop", "GET /orders/99"),
    UNMAPPED(404, "shop", "GET /nowhere"),
    WRONG_METHOD(405, "shop", "PUT /orders/1"),
    NOT_A_NUMBER(400, "shop", "GET /orders/one"),
    INVALID(400, "shop", order("", "tea", 0)),
    BROKEN_JSON(400, "shop", "POST /orders {"),
    SUPPLIER_DOWN(500, "shop", "GET /orders/1/invoice"),
    DUPLICATE(500, "shop", order("first", "tea", 1)),
    BUG_IN_INVENTORY(500, "shop", order("fourth", "gift-card", 1));

    final int status;
    final String scopes;
    final String line;

    Call(int status, String scopes, String line) {
      this.status = status;
      this.scopes = scopes;
      this.line = line;
    }

    private static String order(String reference, String item, int quantity) {
      return "POST /orders {\"reference\":\"%s\",\"item\":\"%s\",\"quantity\":%d}"
          .formatted(reference, item, quantity);
    }

    /** The caller begins the trace, so that its id is known with and without Mishap. */
    String traceId() {
      return "%032x".formatted(name().hashCode() & 0xffffffffL);
    }
  }

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static Visit to(String name, boolean withMishap, Function<String, List<String>> options)
      throws Exception {
    List<byte[]> batches = new CopyOnWriteArrayList<>();
    List<String> events = new CopyOnWriteArrayList<>();
    Map<Call, HttpResponse<String>> answers = new EnumMap<>(Call.class);
    List<String> metrics = new ArrayList<>();
    Path folder = Fixtures.root().resolve("examples/services");
    Path logs = folder.resolve("launcher/target/test-logs").resolve(name);
    // These two are meant to change the answers, and ApiErrorsTest has them on.
    Function<String, List<String>> optedOut =
        service ->
            Stream.concat(
                    options.apply(service).stream(),
                    Stream.of("-Dmishap.presets=", "-Dmishap.openapi.enabled=false"))
                .toList();
    try (StandIns standIns = new StandIns(batches::add, events::add);
        Services services = Services.start(folder, logs, standIns, withMishap, optedOut)) {
      for (Call call : Call.values()) {
        answers.put(call, send(call, services.orders(), standIns));
      }
      metrics.addAll(scrape("orders", services.orders(), Call.values().length));
      metrics.addAll(scrape("inventory", services.inventory(), 3));
    }
    List<String> lines = new ArrayList<>(Files.readAllLines(logs.resolve("orders.log")));
    lines.addAll(Files.readAllLines(logs.resolve("inventory.log")));
    List<Span> spans = new ArrayList<>();
    for (byte[] batch : batches) {
      ExportTraceServiceRequest.parseFrom(batch)
          .getResourceSpansList()
          .forEach(from -> from.getScopeSpansList().forEach(of -> spans.addAll(of.getSpansList())));
    }
    return new Visit(answers, parse(lines), metrics, spans, parse(events));
  }

  private static HttpResponse<String> send(Call call, Service orders, StandIns issuer)
      throws Exception {
    String[] parts = call.line.split(" ", 3);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(orders.url() + parts[1]))
            .method(parts[0], HttpRequest.BodyPublishers.ofString(parts.length > 2 ? parts[2] : ""))
            .header("Content-Type", "application/json")
            .header("traceparent", "00-" + call.traceId() + "-00000000000000a1-01");
    if (!call.scopes.isEmpty()) {
      Duration lifetime = Duration.ofHours(call.scopes.equals("expired") ? -1 : 1);
      request.header("Authorization", "Bearer " + issuer.token("ada", call.scopes, lifetime));
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** A request is counted just after its answer, so this waits until all are. */
  private static List<String> scrape(String name, Service service, int requests) {
    HttpRequest scrape =
        HttpRequest.newBuilder(URI.create(service.url() + "/actuator/prometheus")).build();
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                CLIENT
                    .send(scrape, HttpResponse.BodyHandlers.ofString())
                    .body()
                    .lines()
                    .filter(line -> !line.startsWith("#") && !line.contains("/actuator"))
                    .map(line -> name + " " + line)
                    .toList(),
            lines -> sum(lines, "http_server_requests_seconds_count") == requests);
  }

  static double sum(List<String> metrics, String series) {
    return metrics.stream()
        .filter(line -> line.contains(series))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  /** Throws for a line that is not JSON, such as a logger's complaint about an entry. */
  private static List<JsonNode> parse(List<String> lines) throws IOException {
    List<JsonNode> parsed = new ArrayList<>();
    for (String line : lines) {
      parsed.add(JSON.readTree(line));
    }
    return parsed;
  }

  List<JsonNode> logsOf(Call call) {
    return logs.stream()
        .filter(entry -> entry.path("traceId").asText().equals(call.traceId()))
        .toList();
  }

  List<Span> spansOf(Call call) {
    return spans.stream()
        .filter(
            span ->
                HexFormat.of().formatHex(span.getTraceId().toByteArray()).equals(call.traceId()))
        .toList();
  }
}
