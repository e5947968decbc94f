package dev.mishap.sentry;

import dev.mishap.Incident;
import io.sentry.Breadcrumb;
import io.sentry.protocol.Request;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes masked copies of what Sentry's integrations put on a scope, which other events share. */
record ScopeMasking(Incident incident) {
  Request of(Request request) {
    Request masked = new Request(request);
    masked.setUrl(text(request.getUrl()));
    masked.setQueryString(text(request.getQueryString()));
    masked.setCookies(named("Cookie", request.getCookies()));
    masked.setData(request.getData() instanceof String body ? text(body) : request.getData());
    if (request.getHeaders() != null) {
      Map<String, String> headers = new LinkedHashMap<>();
      request.getHeaders().forEach((name, value) -> headers.put(name, named(name, value)));
      masked.setHeaders(headers);
    }
    return masked;
  }

  Breadcrumb of(Breadcrumb crumb) {
    Breadcrumb masked = new Breadcrumb(crumb.getTimestamp());
    masked.setMessage(text(crumb.getMessage()));
    masked.setType(crumb.getType());
    masked.setCategory(crumb.getCategory());
    masked.setOrigin(crumb.getOrigin());
    masked.setLevel(crumb.getLevel());
    crumb
        .getData()
        .forEach(
            (name, value) ->
                masked.setData(name, value instanceof String text ? named(name, text) : value));
    return masked;
  }

  private @Nullable String text(@Nullable String text) {
    return text == null ? null : incident.mask(text);
  }

  /** A value may be secret by its name alone, so the two are masked together. */
  private @Nullable String named(String name, @Nullable String value) {
    if (value == null) {
      return null;
    }
    String prefix = name + ": ";
    String masked = incident.mask(prefix + value);
    return masked.startsWith(prefix) ? masked.substring(prefix.length()) : masked;
  }
}
