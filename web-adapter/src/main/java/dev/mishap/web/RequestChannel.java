package dev.mishap.web;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.Rule;
import dev.mishap.exception.HasStatus;
import dev.mishap.exception.HttpException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.UnavailableException;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Describes a request, without ever reading its body or creating a session.
 *
 * @param blame what the failure amounts to, if the client caused it
 * @param sent the status that the application gave, if it did not throw
 */
record RequestChannel(
    Kind kind,
    HttpServletRequest request,
    Exchange exchange,
    boolean answerable,
    @Nullable PortFailure blame,
    @Nullable PortFailure sent)
    implements Channel {
  /** What Tomcat assumes if a servlet gives no estimate. */
  private static final int UNAVAILABLE_SECONDS = 60;

  RequestChannel(
      HttpServletRequest request,
      Exchange exchange,
      boolean answerable,
      @Nullable PortFailure blame,
      @Nullable PortFailure sent) {
    this(Kind.HTTP, request, exchange, answerable, blame, sent);
  }

  @Override
  public String name() {
    return request.getMethod() + " " + uri();
  }

  @Override
  public @Nullable Format format() {
    return answerable ? null : Format.NONE;
  }

  @Override
  public String path() {
    if (request.getDispatcherType() == DispatcherType.ERROR) {
      return uri().substring(request.getContextPath().length());
    }
    return request.getServletPath() + requireNonNullElse(request.getPathInfo(), "");
  }

  // The request's own getContextPath repeats whatever spelling the caller used.
  @Override
  public String basePath() {
    return Urls.encode(request.getServletContext().getContextPath());
  }

  @Override
  public String url() {
    String query = request.getQueryString();
    String site = request.getRequestURL().toString().replaceFirst("(?s)(//[^/]*).*", "$1");
    return site + Urls.encode(uri() + (query == null ? "" : "?" + query));
  }

  @Override
  public Collection<String> headerNames() {
    return Collections.list(request.getHeaderNames());
  }

  @Override
  public @Nullable String header(String name) {
    List<String> values = Collections.list(request.getHeaders(name));
    return values.isEmpty() ? null : values.size() == 1 ? values.get(0) : String.join(", ", values);
  }

  @Override
  public Map<String, String> details() {
    Map<String, String> details = new LinkedHashMap<>();
    put(details, "method", request::getMethod);
    put(details, "path", this::uri);
    put(details, "query", request::getQueryString);
    put(details, "referer", () -> request.getHeader("Referer"));
    put(details, "client", request::getRemoteAddr);
    put(details, "user", () -> user());
    if (!answerable) {
      details.put(
          "response",
          sent == null || exchange.failures.taken()
              ? "already committed"
              : "the application's own");
    }
    return details;
  }

  @Override
  public Map<String, Supplier<? extends Map<String, ?>>> tables() {
    Map<String, Supplier<? extends Map<String, ?>>> tables = new LinkedHashMap<>();

    tables.put("Cookies", this::cookies);
    tables.put("Session", this::session);
    return tables;
  }

  @Override
  public void suggest(Throwable exception, Rule<Throwable> rule) {
    if (exception instanceof PortFailure failure && failure.level != null) {
      rule.level(failure.level).trace(false);
    } else if (blame != null && !(exception instanceof HasStatus)) {
      rule.status(blame.status()).trace(false);
    } else if (sent != null && !(exception instanceof HasStatus)) {
      rule.status(sent.status());
    } else if (exception instanceof UnavailableException unavailable) {
      int seconds = unavailable.getUnavailableSeconds();
      if (unavailable.isPermanent()) {
        rule.status(404).level(Level.ERROR).trace(true);
      } else {
        rule.status(503)
            .header("Retry-After", Integer.toString(seconds > 0 ? seconds : UNAVAILABLE_SECONDS));
      }
    }
  }

  @Override
  public <T> @Nullable T unwrap(Class<T> type) {
    Object own = type == HttpException.class ? sent : request;
    return type.isInstance(own) ? type.cast(own) : null;
  }

  private @Nullable String user() {
    String captured = exchange.failures.user();
    return captured != null ? captured : request.getRemoteUser();
  }

  private String uri() {
    return request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI) instanceof String original
        ? original
        : request.getRequestURI();
  }

  /** Asking before the application has would consume the body. */
  @Override
  public Map<String, List<String>> form() {
    if (!exchange.upload.isParsedForm(request)) {
      return Map.of();
    }
    Map<String, List<String>> form = new LinkedHashMap<>();
    request.getParameterMap().forEach((name, values) -> form.put(name, List.of(values)));
    return form;
  }

  /** Any cookie may be a credential, whatever its name. */
  private Map<String, ?> cookies() {
    Map<String, String> cookies = new LinkedHashMap<>();
    for (Cookie cookie : requireNonNullElse(request.getCookies(), new Cookie[0])) {
      cookies.put(cookie.getName(), "********");
    }
    return cookies;
  }

  private Map<String, ?> session() {
    Map<String, Object> attributes = new TreeMap<>();
    HttpSession session = request.getSession(false);
    if (session != null) {
      for (String name : Collections.list(session.getAttributeNames())) {
        attributes.put(name, session.getAttribute(name));
      }
    }
    return attributes;
  }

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
