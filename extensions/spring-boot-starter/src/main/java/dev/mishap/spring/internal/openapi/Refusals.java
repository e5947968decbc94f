package dev.mishap.spring.internal.openapi;

import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.RequestPath;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.InsufficientAuthenticationException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.web.FilterInvocation;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.PathPatternRequestTransformer;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.security.web.server.authorization.AuthorizationWebFilter;
import org.springframework.security.web.server.csrf.CsrfWebFilter;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.util.UriComponentsBuilder;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/** What needs Spring Security's classes. Loaded only if those are there. */
final class Refusals {
  private Refusals() {}

  static int statusOf(Class<?> exception) {
    if (AccessDeniedException.class.isAssignableFrom(exception)) {
      return 403;
    }
    return AuthenticationException.class.isAssignableFrom(exception) ? 401 : 0;
  }

  static Throwable unauthenticated() {
    return new InsufficientAuthenticationException("The request has no valid credentials");
  }

  static Throwable deniedByFilter() {
    return new AccessDeniedException("Access is denied");
  }

  static Throwable deniedByMethod() {
    return new AuthorizationDeniedException("Access Denied", new AuthorizationDecision(false));
  }

  /**
   * Whether the filters refuse a stranger, or a user who has logged in but has no authorities and
   * no CSRF token.
   */
  static boolean refusesByUrl(ApplicationContext context, Route route, boolean loggedIn) {
    // This class of spring-security-web loads without the Servlet API too.
    if (!ClassUtils.isPresent(
        "org.springframework.security.web.WebAttributes", context.getClassLoader())) {
      return false;
    }
    Authentication caller =
        loggedIn
            ? UsernamePasswordAuthenticationToken.authenticated("openapi", "", List.of())
            : new AnonymousAuthenticationToken(
                "openapi", "anonymousUser", AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"));
    try {
      return WebExceptions.isWebFlux(context)
          ? OnWebFlux.refuses(context, route, caller)
          : OnServlets.refuses(context, route, caller);
    } catch (RuntimeException refused) {
      // A rule that needs more of a request than its method and path can refuse it too.
      return true;
    }
  }

  private static boolean needsToken(Route route, Authentication caller) {
    return !(caller instanceof AnonymousAuthenticationToken)
        && !route.method().matches("GET|HEAD|OPTIONS|TRACE");
  }

  private static final class OnServlets {
    static boolean refuses(ApplicationContext context, Route route, Authentication caller) {
      var rules = context.getBeanProvider(WebInvocationPrivilegeEvaluator.class).getIfUnique();
      String servlet = context.getEnvironment().getProperty("spring.mvc.servlet.path", "");
      String path = servlet.replaceFirst("/$", "") + route.samplePath();
      if (rules != null && !rules.isAllowed("", path, route.method(), caller)) {
        return true;
      }
      var chains = context.getBeanProvider(SecurityFilterChain.class).orderedStream().toList();
      if (!needsToken(route, caller) || chains.stream().noneMatch(OnServlets::checksToken)) {
        return false;
      }
      var invocation =
          new FilterInvocation(
              "", path, route.method(), ((WebApplicationContext) context).getServletContext());
      HttpServletRequest request =
          new PathPatternRequestTransformer().transform(invocation.getRequest());
      return chains.stream()
          .filter(chain -> chain.matches(request))
          .limit(1)
          .anyMatch(OnServlets::checksToken);
    }

    private static boolean checksToken(SecurityFilterChain chain) {
      return chain.getFilters().stream().anyMatch(CsrfFilter.class::isInstance);
    }
  }

  /** WebFlux has no evaluator, so the chain's own authorization filter is given a request. */
  private static final class OnWebFlux {
    static boolean refuses(ApplicationContext context, Route route, Authentication caller) {
      if (context.getBeanNamesForType(SecurityWebFilterChain.class).length == 0) {
        // The default chain is no bean. It asks everyone for a login and a CSRF token.
        return context.getBeanNamesForType(WebFilterChainProxy.class).length > 0
            && (caller instanceof AnonymousAuthenticationToken || needsToken(route, caller));
      }
      URI uri = UriComponentsBuilder.fromPath(route.samplePath()).build().toUri();
      Map<String, Object> request =
          Map.of(
              "getMethod",
              HttpMethod.valueOf(route.method()),
              "getURI",
              uri,
              "getPath",
              RequestPath.parse(uri, null),
              "getHeaders",
              new HttpHeaders());
      ServerWebExchange exchange =
          Stubs.of(
              ServerWebExchange.class,
              Map.of(
                  "getRequest",
                  Stubs.of(ServerHttpRequest.class, request),
                  "getAttributes",
                  new HashMap<>(),
                  "getApplicationContext",
                  context));
      Mono<Void> check =
          Flux.fromStream(context.getBeanProvider(SecurityWebFilterChain.class).orderedStream())
              .filterWhen(chain -> chain.matches(exchange))
              .next()
              .flatMapMany(SecurityWebFilterChain::getWebFilters)
              .concatMap(
                  filter ->
                      filter instanceof AuthorizationWebFilter
                          ? filter.filter(exchange, passed -> Mono.empty())
                          : filter instanceof CsrfWebFilter && needsToken(route, caller)
                              ? Mono.error(deniedByFilter())
                              : Mono.empty())
              .then()
              .contextWrite(
                  all ->
                      caller instanceof AnonymousAuthenticationToken
                          ? Context.empty()
                          : ReactiveSecurityContextHolder.withAuthentication(caller));
      // This may be an event loop. A rule that does not decide at once counts as one that refuses.
      CompletableFuture<?> passed = check.toFuture();
      passed.cancel(false);
      return passed.isCompletedExceptionally();
    }
  }
}
