package dev.mishap.client;

import java.io.IOException;
import java.net.URI;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.web.client.ResponseErrorHandler;

/**
 * Has Spring's {@code RestTemplate} throw a {@link ProblemReader}'s exceptions for a status of 400
 * or more. Immutable.
 *
 * <pre>{@code
 * restTemplate.setErrorHandler(new ProblemErrorHandler(problems));
 * }</pre>
 */
@SuppressWarnings("removal") // Spring will remove RestTemplate, so no other class here needs it.
public final class ProblemErrorHandler implements ResponseErrorHandler {
  private final RestClientProblems problems;

  /** Creates a handler that throws what this reader makes of an error. */
  public ProblemErrorHandler(ProblemReader reader) {
    this.problems = new RestClientProblems(reader);
  }

  @Override
  public boolean hasError(ClientHttpResponse response) throws IOException {
    return response.getStatusCode().value() >= 400;
  }

  @Override
  public void handleError(URI url, HttpMethod method, ClientHttpResponse response)
      throws IOException {
    throw problems.read(url, method, response);
  }
}
