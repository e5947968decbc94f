package dev.mishap.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Calls an inbox's pages and its API, and follows no redirect.
 *
 * @param base the address to which each path is added
 */
public record InboxClient(String base, Map<String, String> headers) {
  /** The password that the tests give an inbox. */
  public static final String PASSWORD = "let" + "-mé-" + "in:7";

  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  public static InboxClient stranger(String base) {
    return new InboxClient(base, Map.of());
  }

  public InboxClient signedIn() {
    return as("mishap", PASSWORD);
  }

  public InboxClient as(String user, String password) {
    byte[] pair = (user + ":" + password).getBytes(UTF_8);
    return with("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
  }

  public InboxClient with(String header, String value) {
    Map<String, String> more = new LinkedHashMap<>(headers);
    more.put(header, value);
    return new InboxClient(base, more);
  }

  public HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return send(request(path));
  }

  /** Sends the body as JSON if it begins with a brace, and otherwise as a form. */
  public HttpResponse<String> post(String path, String body)
      throws IOException, InterruptedException {
    String type = body.startsWith("{") ? "application/json" : "application/x-www-form-urlencoded";
    return send(
        request(path).header("Content-Type", type).POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  /** Returns what the API gives, and fails unless that has a status of 200. */
  public JsonNode json(String path) throws IOException, InterruptedException {
    HttpResponse<String> answer = get("/api" + path);
    if (answer.statusCode() != 200) {
      throw new AssertionError(path + " gave " + answer.statusCode() + " " + answer.body());
    }
    return new ObjectMapper().readTree(answer.body());
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(base + path)).timeout(Duration.ofMinutes(1));
    headers.forEach(request::header);
    return request;
  }

  private static HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
