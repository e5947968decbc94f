package dev.mishap.jaxrs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Calls a running server. Headers are given as names and values in turn. */
record Site(int port) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  String url(String path) {
    return "http://127.0.0.1:" + port + path;
  }

  Reply get(String path, String... headers) throws IOException {
    return call("GET", path, null, headers);
  }

  Reply postJson(String path, String body, String... headers) throws IOException {
    return call(
        "POST",
        path,
        body,
        Stream.concat(Stream.of("Content-Type", "application/json"), Stream.of(headers))
            .toArray(String[]::new));
  }

  /** Has a failure thrown in a stage of a request, as named in {@code Stages} and {@code Shop}. */
  Reply failIn(String stage, String failure) throws IOException {
    String path =
        Set.of("stream", "resume", "suspend", "stage", "failed-stage", "locator").contains(stage)
            ? stage
            : "echo";
    return call(
        "POST",
        "/" + path,
        null,
        "Content-Type",
        "text/plain",
        "Fail-In",
        stage,
        "Fail-With",
        failure);
  }

  Reply call(String method, String path, String body, String... headers) throws IOException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url(path)))
            .timeout(Duration.ofMinutes(1))
            .method(
                method,
                body == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofString(body));
    for (int i = 0; i < headers.length; i += 2) {
      request.header(headers[i], headers[i + 1]);
    }
    try {
      HttpResponse<String> response =
          CLIENT
              .sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
              .get(1, TimeUnit.MINUTES);
      return new Reply(response.statusCode(), response.headers().map(), response.body());
    } catch (java.util.concurrent.ExecutionException e) {
      throw new IOException(e.getCause());
    } catch (InterruptedException | java.util.concurrent.TimeoutException e) {
      throw new AssertionError("No answer to " + path, e);
    }
  }

  /** Opens a connection, and sends this much of a request. */
  Socket send(String text) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  record Reply(int status, Map<String, List<String>> headers, String body) {
    List<String> values(String name) {
      return headers.getOrDefault(name, List.of());
    }

    String incident() {
      assertThat(values("Incident-Id")).as("the Incident-Id of %s", this).hasSize(1);
      return values("Incident-Id").get(0);
    }

    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(body);
    }

    /** Returns the reply without what differs from call to call, and without the given headers. */
    Reply steady(String... ignored) {
      Map<String, List<String>> kept = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      headers.forEach(
          (name, values) -> kept.put(name, values.stream().map(Reply::steadyText).toList()));
      kept.remove("Date");
      Stream.of(ignored).forEach(kept::remove);
      return new Reply(status, kept, steadyText(body));
    }

    private static String steadyText(String text) {
      return text.replaceAll(Fixtures.ID, "ID").replaceAll("127\\.0\\.0\\.1:\\d+", "HOST");
    }
  }
}
