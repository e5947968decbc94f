package dev.mishap.jaxrs.internal.exchange;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Rule;
import dev.mishap.exception.HasStatus;
import dev.mishap.jaxrs.internal.validation.UnconvertedParameter;
import dev.mishap.jaxrs.internal.validation.Violations;
import dev.mishap.port.CauseChain;
import dev.mishap.port.HttpChannel;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Form;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import java.lang.reflect.Method;
import java.net.URI;
import java.security.Principal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Describes a request to Mishap, without reading its body.
 *
 * @param failure null for a request that may be for a page of debug mode
 */
record RestRequest(Exchange exchange, ContainerRequestContext request, @Nullable Throwable failure)
    implements HttpChannel.Request {
  private static final Set<String> VIOLATIONS =
      Set.of("jakarta.validation.ConstraintViolationException");

  @Override
  public String method() {
    return exchange.method();
  }

  @Override
  public String origin() {
    return uri().getScheme() + "://" + uri().getRawAuthority();
  }

  @Override
  public String rawPath() {
    return uri().getRawPath();
  }

  @Override
  public @Nullable String rawQuery() {
    return uri().getRawQuery();
  }

  @Override
  public Collection<String> headerNames() {
    return List.copyOf(request.getHeaders().keySet());
  }

  @Override
  public List<String> headers(String name) {
    return requireNonNullElse(request.getHeaders().get(name), List.of());
  }

  /**
   * Debug mode's pages are served by the servlet filter if there is one, or else by the feature.
   */
  @Override
  public String basePath() {
    return exchange.isBehindFilter()
        ? contextPath()
        : request.getUriInfo().getBaseUri().getRawPath();
  }

  /** A prefix in a setting starts at the context path, as it does for the servlet filter. */
  @Override
  public String path() {
    return failure == null
        ? HttpChannel.Request.super.path()
        : uri().getPath().replaceFirst("^" + Pattern.quote(contextPath()), "");
  }

  @Override
  public @Nullable String client() {
    return exchange.host().client();
  }

  @Override
  public @Nullable String user() {
    SecurityContext security = request.getSecurityContext();
    Principal user = security == null ? null : security.getUserPrincipal();
    return user == null ? null : user.getName();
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
    if (failure != null && CauseChain.isA(failure, VIOLATIONS)) {
      violations(failure).quotedValues().forEach(form::putIfAbsent);
    }
    return form;
  }

  @Override
  public @Nullable Map<String, ?> session() {
    ServletExchange servlet = exchange.host().servlet();
    return servlet == null ? null : servlet.session();
  }

  @Override
  public List<?> unwrapped() {
    ServletExchange servlet = exchange.host().servlet();
    return servlet == null ? List.of(request) : List.of(request, servlet.request());
  }

  /** Says what the exceptions of Jakarta REST, its implementation and Bean Validation mean. */
  void suggest(Throwable exception, Rule<Throwable> rule) {
    if (exception instanceof HasStatus) {
      return;
    }
    Response own = WebExceptions.responseOf(exception);
    int status = own != null ? own.getStatus() : exchange.host().statusOf(exception);
    if (status >= 400 && status <= 599) {
      String parameter = exchange.host().unconverted(exception);
      if (parameter != null && status < 500) {
        Method method = exchange.host().resourceMethod();
        UnconvertedParameter.errors(parameter, exception, method, request.getUriInfo())
            .applyTo(rule);
      }
      rule.status(status);
    } else if (CauseChain.isA(exception, VIOLATIONS)) {
      violations(exception).suggest(rule);
    }
    // Of an exception's headers, only this one has to win over a default of Mishap's.
    String caching = own == null ? null : own.getHeaderString(HttpHeaders.CACHE_CONTROL);
    if (caching != null) {
      rule.header(HttpHeaders.CACHE_CONTROL, caching);
    }
  }

  private Violations violations(Throwable exception) {
    return new Violations(exception, request, exchange.body(), exchange.host().providers());
  }

  private URI uri() {
    return request.getUriInfo().getRequestUri();
  }

  private String contextPath() {
    ServletExchange servlet = exchange.host().servlet();
    return servlet == null ? "" : servlet.contextPath();
  }
}
