package dev.mishap.jaxrs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Outcome;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An outcome in the form of a Jakarta REST response. */
final class Answer {
  private final Outcome outcome;
  private final @Nullable Throwable subject;
  private final byte[] body;
  private final Map<String, List<Object>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final boolean page;

  /**
   * @param ofException the headers that the exception brings
   * @param page whether a page of the application's or the container's is to write the body
   */
  Answer(
      Outcome outcome,
      @Nullable Throwable subject,
      Map<String, List<Object>> ofException,
      boolean page) {
    this.outcome = outcome;
    this.subject = subject;
    this.body = outcome.body().getBytes(UTF_8);
    this.page = page;
    outcome.headers().forEach((name, value) -> headers.put(name, new ArrayList<>(List.of(value))));
    if (page) {
      headers.remove("Content-Language");
      headers.remove("X-Content-Type-Options");
    }
    addMissing(headers, ofException);
  }

  static Answer of(Outcome debugPage) {
    return new Answer(debugPage, null, Map.of(), false);
  }

  /** Adds the headers that the target lacks, and the further values of those that are lists. */
  static void addMissing(Map<String, List<Object>> target, Map<String, List<Object>> more) {
    more.forEach(
        (name, values) -> {
          List<Object> present = target.get(name);
          if (present == null) {
            target.put(name, new ArrayList<>(values));
          } else if (name.equalsIgnoreCase("Vary") || name.equalsIgnoreCase("Set-Cookie")) {
            List<String> texts = present.stream().map(String::valueOf).toList();
            values.stream()
                .filter(value -> !texts.contains(String.valueOf(value)))
                .forEach(present::add);
          }
        });
  }

  Outcome outcome() {
    return outcome;
  }

  String incident() {
    return outcome.id();
  }

  @Nullable Throwable subject() {
    return subject;
  }

  byte[] body() {
    return body;
  }

  Map<String, List<Object>> headers() {
    return headers;
  }

  boolean isPage() {
    return page;
  }

  Response toResponse() {
    Response.ResponseBuilder response = Response.status(outcome.status());
    headers.forEach((name, values) -> values.forEach(value -> response.header(name, value)));
    if (hasEntity()) {
      response.entity(body).header(HttpHeaders.CONTENT_TYPE, outcome.contentType());
    }
    return response.build();
  }

  /** Takes the place of a response, and leaves it the headers that still hold. */
  void replace(ContainerResponseContext response) {
    MultivaluedMap<String, Object> target = response.getHeaders();
    Map<String, List<Object>> kept = new LinkedHashMap<>();
    target.forEach(
        (name, values) -> {
          if (outcome.keepsHeader(name)) {
            kept.put(name, values);
          }
        });
    target.clear();
    response.setStatus(outcome.status());
    // As bytes, so that no provider or filter of the implementation's escapes or converts it.
    response.setEntity(hasEntity() ? body : null);
    addMissing(target, headers);
    addMissing(target, kept);
    if (hasEntity()) {
      target.putSingle(HttpHeaders.CONTENT_TYPE, outcome.contentType());
    }
  }

  private boolean hasEntity() {
    return !page && outcome.contentType() != null;
  }
}
