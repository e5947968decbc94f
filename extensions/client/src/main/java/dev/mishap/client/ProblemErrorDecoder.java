package dev.mishap.client;

import static java.util.Objects.requireNonNull;

import feign.Request;
import feign.Response;
import feign.codec.ErrorDecoder;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Has Feign throw a {@link ProblemReader}'s exceptions. With Spring Cloud, declare it as a bean.
 * Immutable.
 *
 * <pre>{@code
 * Feign.builder().errorDecoder(new ProblemErrorDecoder(problems)).target(Inventory.class, url);
 * }</pre>
 */
public final class ProblemErrorDecoder implements ErrorDecoder {
  private final ProblemReader reader;

  /** Creates a decoder that returns what this reader makes of an error. */
  public ProblemErrorDecoder(ProblemReader reader) {
    this.reader = requireNonNull(reader, "reader");
  }

  @Override
  public Exception decode(String methodKey, Response response) {
    Request request = response.request();
    return reader.read(
        request.httpMethod().name(),
        request.url(),
        response.status(),
        response.headers(),
        bodyOf(response));
  }

  private static @Nullable InputStream bodyOf(Response response) {
    try {
      return response.body() == null ? null : response.body().asInputStream();
    } catch (IOException broken) {
      return null;
    }
  }
}
