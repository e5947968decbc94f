package dev.mishap.client;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpRequest;
import org.springframework.web.reactive.function.BodyExtractors;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/**
 * Has Spring's {@code WebClient} fail with a {@link ProblemReader}'s exceptions for a status of 400
 * or more. Immutable.
 *
 * <pre>{@code
 * WebClient.builder().apply(new WebClientProblems(problems)).build();
 * }</pre>
 */
public final class WebClientProblems implements Consumer<WebClient.Builder> {
  private final ProblemReader reader;

  /** Creates a set-up by which a client fails with what this reader makes of an error. */
  public WebClientProblems(ProblemReader reader) {
    this.reader = requireNonNull(reader, "reader");
  }

  @Override
  public void accept(WebClient.Builder builder) {
    builder.defaultStatusHandler(status -> status.value() >= 400, this::read);
  }

  private Mono<RuntimeException> read(ClientResponse response) {
    BoundedBody body = new BoundedBody();
    return response
        .body(BodyExtractors.toDataBuffers())
        .map(buffer -> add(buffer, body))
        // A method reference would be bound to a superclass that Spring 6 does not have.
        .doOnDiscard(DataBuffer.class, buffer -> DataBufferUtils.release(buffer))
        .takeWhile(room -> room)
        .take(BoundedBody.LONGEST_WAIT)
        .onErrorComplete()
        .then(Mono.fromSupplier(() -> exceptionFor(response, body)));
  }

  private static boolean add(DataBuffer buffer, BoundedBody body) {
    try (DataBuffer.ByteBufferIterator parts = buffer.readableByteBuffers()) {
      boolean room = true;
      while (parts.hasNext()) {
        room = body.add(parts.next());
      }
      return room;
    } finally {
      DataBufferUtils.release(buffer);
    }
  }

  private RuntimeException exceptionFor(ClientResponse response, BoundedBody body) {
    Map<String, List<String>> headers = new HashMap<>();
    response.headers().asHttpHeaders().forEach(headers::put);
    HttpRequest request = response.request();
    return reader.exceptionFor(
        request.getMethod().name(),
        request.getURI().toString(),
        response.statusCode().value(),
        headers,
        body);
  }
}
