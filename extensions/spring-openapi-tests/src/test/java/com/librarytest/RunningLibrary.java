package com.librarytest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.library.Library;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The library on a loopback socket. */
record RunningLibrary(ConfigurableApplicationContext context) implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();
  static final String ON = "--mishap.openapi.enabled=true";

  private static final String PASSWORD = UUID.randomUUID().toString();
  static final String READER =
      "Basic " + Base64.getEncoder().encodeToString(("user:" + PASSWORD).getBytes(UTF_8));

  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static RunningLibrary start(String stack, String... more) {
    List<String> args = new ArrayList<>(List.of(more));
    args.add("--spring.config.name=library");
    args.add("--springdoc.api-docs.enabled=true");
    args.add("--spring.main.web-application-type=" + stack);
    args.add("--spring.security.user.password=" + PASSWORD);
    return new RunningLibrary(SpringApplication.run(Library.class, args.toArray(String[]::new)));
  }

  String url() {
    return "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
  }

  /**
   * Takes a method, a path and any body, with spaces between them, and headers as name and value.
   */
  HttpResponse<String> call(String line, String... headers) throws Exception {
    String[] parts = line.split(" ", 3);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url() + parts[1]))
            .header("Content-Type", "application/json")
            .method(
                parts[0], HttpRequest.BodyPublishers.ofString(parts.length > 2 ? parts[2] : ""));
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** Returns a group's document, or the whole one for an empty name, without the server's port. */
  JsonNode document(String group) throws Exception {
    var answer = call("GET /v3/api-docs" + (group.isEmpty() ? "" : "/" + group));
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return JSON.readTree(answer.body().replace(url(), "http://127.0.0.1"));
  }

  @Override
  public void close() {
    context.close();
  }
}
