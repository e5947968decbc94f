package com.acme.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.mishap.testing.LogCapture;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The codes preset gives a failure the same code on every HTTP port. */
@ParameterizedClass(name = "{0}")
@MethodSource("com.acme.contract.PortContractTest#ports")
@Timeout(120)
class CodesPresetTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Map<String, String> SETTINGS =
      Map.of("mishap.presets", "codes", "mishap.code.UNREADABLE_BODY.status", "422");
  private static final String JSON = "application/json";

  @RegisterExtension final LogCapture log = new LogCapture();
  private final Port port;

  CodesPresetTest(Port port) {
    this.port = port;
  }

  @Test
  void unreadableBodyHasOneCodeWhoseRuleWins() throws Exception {
    for (String body : new String[] {"{", "{\"id\":\"two\"}"}) {
      assertThat(answer("POST /orders", JSON, body))
          .matches("422 Unprocessable Content UNREADABLE_BODY");
    }
  }

  @Test
  void statusesHaveTheirCodes() throws Exception {
    assertThat(answer("GET /nowhere", JSON, "")).isEqualTo("404 Not Found NOT_FOUND");
    assertThat(answer("GET /shop/busy", JSON, "")).endsWith(" TOO_MANY_REQUESTS");
  }

  @Test
  void aRoutersRefusalsHaveTheirCodes() throws Exception {
    // These servers have no router that knows a route's methods.
    assumeFalse(Set.of(Port.SERVLET, Port.JDK).contains(port));
    assertThat(answer("DELETE /orders", JSON, "")).matches("405 .* METHOD_NOT_ALLOWED");
    // Vert.x checks no content type unless the route names one.
    assumeFalse(port == Port.VERTX);
    assertThat(answer("POST /orders", "image/png", "x")).matches("415 .* UNSUPPORTED_MEDIA_TYPE");
  }

  @Test
  void theApplicationsFailuresKeepTheirCodeOrLackOfOne() throws Exception {
    assertThat(answer("GET /shop/missing", JSON, "")).endsWith(" ORDER.MISSING");
    assertThat(answer("GET /shop/bug", JSON, "")).isEqualTo("500 Internal Server Error none");
  }

  private String answer(String line, String type, String body) throws Exception {
    String[] parts = line.split(" ", 2);
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port.number(SETTINGS) + parts[1]))
            .header("Content-Type", type)
            .method(parts[0], HttpRequest.BodyPublishers.ofString(body))
            .build();
    HttpResponse<String> answer = CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
    JsonNode problem = Orders.JSON.readTree(answer.body());
    return "%d %s %s"
        .formatted(
            answer.statusCode(),
            problem.path("title").asText(),
            problem.path("code").asText("none"));
  }
}
