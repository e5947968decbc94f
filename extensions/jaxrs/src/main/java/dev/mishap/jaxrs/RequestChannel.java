package dev.mishap.jaxrs;

import static java.util.Objects.requireNonNull;

import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.Rule;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.HasStatus;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Form;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import java.net.URI;
import java.security.Principal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Describes a request and what the port knows of its failure, without reading the body. */
final class RequestChannel implements Channel {
  private static final Set<String> VIOLATIONS =
      Set.of("jakarta.validation.ConstraintViolationException");

  /** These may put a parser's exception in another, but do not give it a meaning. */
  private static final String FRAMEWORKS =
      "(java|jakarta|org\\.glassfish\\.jersey|org\\.jboss\\.resteasy)\\..*";

  private final Exchange exchange;
  private final ContainerRequestContext request;
  private final @Nullable Throwable thrown;
  private final @Nullable String response;
  private final int sent;
  private @Nullable Throwable subject;

  /**
   * @param response why the failure gets no answer of Mishap's, or null if it does
   * @param sent the status of the application's own answer, or 0
   */
  RequestChannel(
      Exchange exchange, @Nullable Throwable thrown, @Nullable String response, int sent) {
    this.exchange = exchange;
    this.request = exchange.request();
    this.thrown = thrown == null ? null : Causes.unwrap(thrown);
    this.response = response;
    this.sent = sent;
  }

  static RequestChannel ofDebugPage(Exchange exchange) {
    return new RequestChannel(exchange, null, null, 0);
  }

  /** Returns what the incident is about. */
  Throwable subject() {
    if (subject == null) {
      Throwable failure = requireNonNull(thrown);
      Throwable fault = exchange.client().ofConnection(failure);
      subject = fault != null ? fault : sent == 0 ? unlessMalformed(failure) : failure;
    }
    return subject;
  }

  private Throwable unlessMalformed(Throwable failure) {
    Throwable parsers = exchange.client().ofBody(failure);
    boolean reworded =
        failure instanceof WebApplicationException
            || Causes.of(failure).stream()
                .takeWhile(link -> link != parsers)
                .anyMatch(link -> !link.getClass().getName().matches(FRAMEWORKS));
    return parsers == null || reworded
        ? failure
        : new ClientFault(400, "The request could not be parsed: " + parsers, failure, Level.INFO);
  }

  @Override
  public Kind kind() {
    return Kind.HTTP;
  }

  @Override
  public String name() {
    return exchange.method() + " " + uri().getRawPath();
  }

  @Override
  public @Nullable Format format() {
    return response == null ? null : Format.NONE;
  }

  /**
   * The history is where a request can reach it, but a setting's prefix means what it does to the
   * filter.
   */
  @Override
  public String path() {
    String path = uri().getPath();
    String base = thrown == null ? URI.create(basePath()).getPath() : contextPath();
    return path.startsWith(base) ? path.substring(base.length()) : path;
  }

  @Override
  public int answeredStatus() {
    return subject() instanceof ClientFault ? 0 : sent;
  }

  @Override
  public String basePath() {
    String base =
        exchange.isBehindFilter() ? contextPath() : request.getUriInfo().getBaseUri().getRawPath();
    // A link that began with two slashes would lead to another site.
    return base.replaceAll("^/+", "/").replaceAll("/$", "");
  }

  @Override
  public String url() {
    return uri().toASCIIString();
  }

  @Override
  public Collection<String> headerNames() {
    return List.copyOf(request.getHeaders().keySet());
  }

  @Override
  public @Nullable String header(String name) {
    List<String> values = request.getHeaders().get(name);
    return values == null || values.isEmpty() ? null : String.join(", ", values);
  }

  @Override
  public Map<String, String> details() {
    Map<String, String> details = new LinkedHashMap<>();
    put(details, "method", exchange::method);
    put(details, "path", () -> uri().getRawPath());
    put(details, "query", () -> uri().getRawQuery());
    put(details, "referer", () -> header("Referer"));
    put(details, "client", this::client);
    put(details, "user", this::user);
    put(details, "response", () -> response);
    return details;
  }

  @Override
  public Map<String, List<String>> form() {
    Object body = exchange.body() instanceof Form form ? form.asMap() : exchange.body();
    Map<String, List<String>> form = new LinkedHashMap<>(exchange.host().form());
    if (body instanceof MultivaluedMap<?, ?> fields) {
      fields.forEach(
          (name, values) ->
              form.put(String.valueOf(name), values.stream().map(String::valueOf).toList()));
    }
    if (thrown != null && Causes.isA(thrown, VIOLATIONS)) {
      Violations.quotedValues(thrown, exchange).forEach(form::putIfAbsent);
    }
    return form;
  }

  @Override
  public Map<String, Supplier<? extends Map<String, ?>>> tables() {
    Map<String, Supplier<? extends Map<String, ?>>> tables = new LinkedHashMap<>();
    tables.put("Cookies", this::cookies);
    ServletSide servlet = exchange.host().servlet();
    if (servlet != null) {
      tables.put("Session", servlet::session);
    }
    return tables;
  }

  @Override
  public void suggest(Throwable exception, Rule<Throwable> rule) {
    if (exception instanceof ClientFault fault) {
      rule.level(fault.level()).trace(false);
      return;
    }
    if (exception instanceof HasStatus) {
      return;
    }
    List<CodedError> fieldErrors =
        sent == 0 && Causes.isA(exception, VIOLATIONS)
            ? Violations.ofRequest(exception, exchange)
            : List.of();
    Response own = WebExceptions.responseOf(exception);
    int status = own != null ? own.getStatus() : exchange.host().statusOf(exception);
    if (!fieldErrors.isEmpty()) {
      rule.status(400)
          .fieldErrors(
              fieldErrors.stream()
                  .map(error -> new FieldError(error.field(), error.message()))
                  .toList(),
              fieldErrors.stream().map(CodedError::code).toList());
    } else if (status >= 400 && status <= 599) {
      rule.status(status);
    } else if (exchange.client().ofBody(exception) != null) {
      rule.status(400);
    }
    // Of an exception's headers, only this one has to win over a default of Mishap's.
    String caching = own == null ? null : own.getHeaderString(HttpHeaders.CACHE_CONTROL);
    if (caching != null) {
      rule.header(HttpHeaders.CACHE_CONTROL, caching);
    }
  }

  @Override
  public <T> @Nullable T unwrap(Class<T> type) {
    ServletSide servlet = exchange.host().servlet();
    Object own = type.isInstance(request) || servlet == null ? request : servlet.request();
    return type.isInstance(own) ? type.cast(own) : null;
  }

  private URI uri() {
    return request.getUriInfo().getRequestUri();
  }

  private String contextPath() {
    ServletSide servlet = exchange.host().servlet();
    return servlet == null ? "" : servlet.contextPath();
  }

  private @Nullable String client() {
    ServletSide servlet = exchange.host().servlet();
    return servlet != null ? servlet.client() : Servers.client(exchange.host().writer());
  }

  private @Nullable String user() {
    SecurityContext security = request.getSecurityContext();
    Principal user = security == null ? null : security.getUserPrincipal();
    return user == null ? null : user.getName();
  }

  /** Any cookie may be a credential, whatever its name. */
  private Map<String, ?> cookies() {
    Map<String, String> cookies = new LinkedHashMap<>();
    request.getCookies().keySet().forEach(name -> cookies.put(name, "********"));
    return cookies;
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
