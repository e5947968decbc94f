package dev.mishap.spring;

import com.depot.Depot;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The depot on a socket, with the starter or with it switched off. */
record Running(ConfigurableApplicationContext context) implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** The headers that docs/spring-boot.md says may differ in a failure's answer. */
  private static final String OF_THE_BODY =
      "incident-id|content-(type|length|language)|transfer-encoding|cache-control|pragma|expires|vary|x-content-type-options|connection";

  static Running start(String stack, boolean starter, String... more) {
    List<String> args = new ArrayList<>(List.of(more));
    args.add("--spring.main.web-application-type=" + stack);
    args.add("--spring.jackson.property-naming-strategy=SNAKE_CASE");
    args.add("--mishap.enabled=" + starter);
    // Tomcat is on the tests' class path too, and would also serve the management port.
    args.add(
        "--spring.autoconfigure.exclude=org.springframework.boot.tomcat.autoconfigure.actuate.web.server.TomcatReactiveManagementContextAutoConfiguration");
    args.add("--server.shutdown=immediate");
    return new Running(SpringApplication.run(Depot.class, args.toArray(String[]::new)));
  }

  int port(String which) {
    return context.getEnvironment().getRequiredProperty("local." + which + ".port", int.class);
  }

  /**
   * Takes a method, a path and any body, with spaces between them, and headers as name and value.
   */
  HttpResponse<String> call(String line, String... headers) throws Exception {
    String[] parts = line.split(" ", 3);
    int port = port(parts[1].startsWith("/actuator") ? "management" : "server");
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + parts[1]))
            .method(
                parts[0], HttpRequest.BodyPublishers.ofString(parts.length > 2 ? parts[2] : ""));
    if (parts.length > 2) {
      request.setHeader("Content-Type", "application/json");
    }
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  static List<Object> whole(HttpResponse<String> answer) {
    return List.of(
        answer.statusCode(),
        headers(answer, "date"),
        answer.body().replaceAll("\"(timestamp|requestId)\":\"[^\"]*\"", ""));
  }

  static List<Object> statusAndHeaders(HttpResponse<String> answer) {
    return List.of(answer.statusCode(), headers(answer, "date|" + OF_THE_BODY));
  }

  /** Boot's second dispatch repeats some values. */
  private static Map<String, List<String>> headers(HttpResponse<String> answer, String ignored) {
    Map<String, List<String>> kept = new TreeMap<>();
    answer
        .headers()
        .map()
        .forEach(
            (name, values) ->
                kept.put(
                    name.toLowerCase(Locale.ROOT),
                    values.stream()
                        .map(value -> value.replaceAll("JSESSIONID=\\w+", ""))
                        .distinct()
                        .toList()));
    kept.keySet().removeIf(name -> name.matches(ignored));
    return kept;
  }

  @Override
  public void close() {
    context.close();
  }
}
