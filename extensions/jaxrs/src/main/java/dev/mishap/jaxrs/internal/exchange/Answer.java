package dev.mishap.jaxrs.internal.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Outcome;
import dev.mishap.port.AnswerHeaders;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.MultivaluedHashMap;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An outcome in the form of a Jakarta REST response. */
public final class Answer {
  private static final Pattern NOT_THE_EXCEPTIONS =
      Pattern.compile("(?i)content-(type|length|encoding)|transfer-encoding|incident-id");

  private final Outcome outcome;
  private final @Nullable Throwable failure;
  private final boolean page;
  private final Map<String, List<String>> ofException;

  /**
   * The headers' values that were objects, such as cookies, by their text. Headers are merged as
   * text, but of several texts under one name RESTEasy on Netty would send only the last.
   */
  private final Map<String, Object> objects = new HashMap<>();

  /** If {@code page} is true, a page of the application's or the container's writes the body. */
  Answer(Outcome outcome, @Nullable Throwable failure, boolean page) {
    this.outcome = outcome;
    this.failure = failure;
    this.page = page;
    // Copied now, because Jersey goes on to use the exception's own headers for its response.
    Response thrown = failure == null ? null : WebExceptions.responseOf(failure);
    this.ofException = texts(thrown == null ? Map.of() : thrown.getHeaders());
    ofException.keySet().removeIf(NOT_THE_EXCEPTIONS.asMatchPredicate());
  }

  public Outcome outcome() {
    return outcome;
  }

  @Nullable Throwable failure() {
    return failure;
  }

  /** Whether this answers an exception of the same class, from the same line of code. */
  boolean isAbout(Throwable thrown) {
    return failure != null && RepeatedFailure.hasSameOrigin(thrown, failure);
  }

  public byte[] body() {
    return outcome.body().getBytes(UTF_8);
  }

  public boolean isPage() {
    return page;
  }

  public Response toResponse() {
    MultivaluedMap<String, Object> headers = new MultivaluedHashMap<>();
    replaceHeaders(headers, headers(Map.of(), page));
    return Response.status(outcome.status()).entity(entity()).replaceAll(headers).build();
  }

  /** Takes the place of a response, and leaves it the headers that still hold. */
  public void replace(ContainerResponseContext response) {
    Map<String, List<String>> headers = headers(texts(response.getHeaders()), page);
    response.setStatus(outcome.status());
    response.setEntity(entity());
    replaceHeaders(response.getHeaders(), headers);
  }

  /** Adds a servlet response's headers to those of this answer, which win over them. */
  void addEarlierHeaders(Map<String, List<String>> earlier, MultivaluedMap<String, Object> own) {
    texts(own).forEach((name, values) -> AnswerHeaders.put(earlier, name, values));
    replaceHeaders(own, earlier);
  }

  /** The outcome's headers win over the exception's, and those over the abandoned response's. */
  Map<String, List<String>> headers(Map<String, List<String>> abandoned, boolean forPage) {
    BiFunction<Outcome, Map<String, List<String>>, Map<String, List<String>>> merge =
        forPage ? AnswerHeaders::forPage : AnswerHeaders::of;
    Map<String, List<String>> all = merge.apply(outcome, abandoned);
    ofException.forEach((name, values) -> AnswerHeaders.put(all, name, values));
    merge.apply(outcome, Map.of()).forEach((name, values) -> AnswerHeaders.put(all, name, values));
    return all;
  }

  /** Returns headers as the implementation would send them. */
  Map<String, List<String>> texts(Map<String, List<Object>> headers) {
    Map<String, List<String>> texts = new LinkedHashMap<>();
    headers.forEach(
        (name, values) ->
            texts.put(name, values.stream().filter(Objects::nonNull).map(this::text).toList()));
    return texts;
  }

  private String text(Object value) {
    if (value instanceof String text) {
      return text;
    }
    String text = Response.ok().header("Any", value).build().getHeaderString("Any");
    objects.put(text, value);
    return text;
  }

  private void replaceHeaders(MultivaluedMap<String, Object> old, Map<String, List<String>> next) {
    old.clear();
    next.forEach(
        (name, texts) -> texts.forEach(text -> old.add(name, objects.getOrDefault(text, text))));
  }

  /** As bytes, so that no provider or filter of the implementation's escapes or converts it. */
  private byte @Nullable [] entity() {
    return page || outcome.contentType() == null ? null : body();
  }
}
