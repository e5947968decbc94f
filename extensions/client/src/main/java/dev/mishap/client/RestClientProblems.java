package dev.mishap.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.web.client.RestClient;

/**
 * Has Spring's {@code RestClient} throw a {@link ProblemReader}'s exceptions for a status of 400 or
 * more. Immutable.
 *
 * <pre>{@code
 * RestClient.builder().apply(new RestClientProblems(problems)).build();
 * }</pre>
 */
public final class RestClientProblems implements Consumer<RestClient.Builder> {
  private final ProblemReader reader;

  /** Creates a set-up by which a client throws what this reader makes of an error. */
  public RestClientProblems(ProblemReader reader) {
    this.reader = requireNonNull(reader, "reader");
  }

  @Override
  public void accept(RestClient.Builder builder) {
    builder.defaultStatusHandler(
        status -> status.value() >= 400,
        (request, response) -> {
          throw read(request.getURI(), request.getMethod(), response);
        });
  }

  RuntimeException read(URI url, HttpMethod method, ClientHttpResponse response)
      throws IOException {
    // HttpHeaders is a Map in Spring 6 and not in 7. Both have this method.
    Map<String, List<String>> headers = new HashMap<>();
    response.getHeaders().forEach(headers::put);
    return reader.read(
        method.name(), url.toString(), response.getStatusCode().value(), headers, bodyOf(response));
  }

  private static @Nullable InputStream bodyOf(ClientHttpResponse response) {
    try {
      return response.getBody();
    } catch (IOException none) {
      // HttpURLConnection throws for an error that has no body.
      return null;
    }
  }
}
