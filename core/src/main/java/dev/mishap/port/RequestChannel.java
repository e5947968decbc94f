package dev.mishap.port;

import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.Rule;
import dev.mishap.exception.HasFieldErrors;
import dev.mishap.exception.HasStatus;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.json.JsonFailure;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The channel that {@link HttpChannel} builds.
 *
 * @param whyUnanswered null if Mishap writes the answer
 * @param clientsStatus the status of the client's fault that is behind the failure, or 0
 * @param unreadableBody Jackson's failure to read the body, if that is the client's fault
 */
record RequestChannel(
    HttpChannel.Request request,
    Kind kind,
    @Nullable String whyUnanswered,
    int answeredStatus,
    int clientsStatus,
    @Nullable JsonFailure unreadableBody,
    BiConsumer<Throwable, Rule<Throwable>> suggestions)
    implements Channel {

  @Override
  public String name() {
    return request.method() + " " + request.rawPath();
  }

  @Override
  public @Nullable Format format() {
    return whyUnanswered == null ? null : Format.NONE;
  }

  @Override
  public String path() {
    return request.path();
  }

  @Override
  public String basePath() {
    return Urls.base(request.basePath());
  }

  @Override
  public String url() {
    String query = request.rawQuery();
    return request.origin() + Urls.encode(request.rawPath() + (query == null ? "" : "?" + query));
  }

  @Override
  public Collection<String> headerNames() {
    return request.headerNames();
  }

  @Override
  public @Nullable String header(String name) {
    List<String> values = request.headers(name);
    return values.isEmpty() ? null : values.size() == 1 ? values.get(0) : String.join(", ", values);
  }

  @Override
  public Map<String, String> details() {
    Map<String, String> details = new LinkedHashMap<>();
    put(details, "method", request::method);
    put(details, "path", request::rawPath);
    put(details, "query", request::rawQuery);
    put(details, "referer", () -> header("Referer"));
    put(details, "client", request::client);
    put(details, "user", request::user);
    put(details, "response", this::whyUnanswered);
    return details;
  }

  @Override
  public Map<String, List<String>> form() {
    return request.form();
  }

  @Override
  public Map<String, Supplier<? extends Map<String, ?>>> tables() {
    Map<String, Supplier<? extends Map<String, ?>>> tables = new LinkedHashMap<>();
    Map<String, List<String>> uploads = Guarded.ask(request::uploads, Map.of());
    if (!uploads.isEmpty()) {
      tables.put("Uploads", () -> uploads);
    }
    tables.put("Cookies", this::cookies);
    Map<String, ?> session = request.session();
    if (session != null) {
      tables.put("Session", () -> session);
    }
    return tables;
  }

  @Override
  public void suggest(Throwable exception, Rule<Throwable> rule) {
    if (unreadableBody != null
        && (exception instanceof ClientFault
            || !(exception instanceof HasStatus || exception instanceof HasFieldErrors))) {
      FieldErrors errors = new FieldErrors();
      errors.add(unreadableBody.error());
      errors.applyTo(rule);
      rule.status(clientsStatus == 0 ? 400 : clientsStatus);
    }
    if (exception instanceof ClientFault fault) {
      rule.level(fault.level()).trace(false);
      return;
    }
    if (clientsStatus != 0 && !(exception instanceof HasStatus)) {
      rule.status(clientsStatus).trace(false);
    }
    suggestions.accept(exception, rule);
  }

  @Override
  public <T> @Nullable T unwrap(Class<T> type) {
    for (Object own : request.unwrapped()) {
      if (type.isInstance(own)) {
        return type.cast(own);
      }
    }
    return null;
  }

  /** Any cookie may be a credential, whatever its name. So may one that has no name. */
  private Map<String, ?> cookies() {
    Map<String, String> cookies = new LinkedHashMap<>();
    for (String pair : String.join(";", request.headers("Cookie")).split(";", -1)) {
      if (pair.matches("\\s*[^\\s=]+\\s*=(?!=*\\s*$).*")) {
        cookies.put(pair.substring(0, pair.indexOf('=')).strip(), "********");
      }
    }
    return cookies;
  }

  /** A container may have recycled the request by the time that an async task fails. */
  private static void put(
      Map<String, String> details, String key, Supplier<@Nullable String> reader) {
    try {
      String value = reader.get();
      if (value != null) {
        details.put(key, value);
      }
    } catch (RuntimeException e) {
      details.put(key, "[unreadable]");
    }
  }
}
