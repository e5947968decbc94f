package dev.mishap.spring.internal.webflux;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.core.Ordered;
import org.springframework.http.MediaType;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMappingInfo;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.reactive.DispatchExceptionHandler;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Runs controllers as Spring does, and notes the exceptions that their handlers answer. */
final class WatchingHandlerAdapter implements HandlerAdapter, DispatchExceptionHandler, Ordered {
  /** Spring asks for a handler and calls it on one thread, and tells nobody the exception. */
  @SuppressWarnings("ThreadLocalUsage") // There is one adapter for each application.
  private final ThreadLocal<@Nullable Throwable> asked = new ThreadLocal<>();

  /** Whether any exception handler applies, by controller. */
  private final Map<Class<?>, Boolean> watched = new ConcurrentHashMap<>();

  private final RequestMappingHandlerAdapter adapter;
  private final WebFluxErrorHandler failures;

  WatchingHandlerAdapter(RequestMappingHandlerAdapter adapter, WebFluxErrorHandler failures) {
    this.adapter = adapter;
    this.failures = failures;
  }

  /** Just before the adapter that it stands for, which has no order. */
  @Override
  public int getOrder() {
    return Ordered.LOWEST_PRECEDENCE - 1;
  }

  @Override
  public boolean supports(Object handler) {
    return adapter.supports(handler);
  }

  @Override
  public Mono<HandlerResult> handle(ServerWebExchange exchange, Object handler) {
    Class<?> controller = ((HandlerMethod) handler).getBeanType();
    Boolean known = watched.get(controller);
    if (!(known != null ? known : watched.computeIfAbsent(controller, this::listenTo))) {
      return adapter.handle(exchange, handler);
    }
    return adapter
        .handle(exchange, handler)
        .doOnEach(
            signal -> {
              HandlerResult result = signal.get();
              if (result != null) {
                watch(exchange, result);
              } else {
                watchAsked(exchange);
              }
            });
  }

  /** A handler that only sets a status has no result. */
  private void watchAsked(ServerWebExchange exchange) {
    Throwable thrown = asked.get();
    if (thrown != null) {
      asked.remove();
      failures.watch(exchange, thrown, 500);
    }
  }

  @Override
  public Mono<HandlerResult> handleError(ServerWebExchange exchange, Throwable thrown) {
    failures.watch(exchange, thrown, 500);
    // Spring asks the adapter itself next.
    return Mono.error(thrown);
  }

  private void watch(ServerWebExchange exchange, HandlerResult result) {
    DispatchExceptionHandler later = result.getExceptionHandler();
    if (later != null) {
      // The controller has returned, and its publisher may yet fail.
      result.setExceptionHandler(
          (same, thrown) -> {
            failures.watch(exchange, thrown, 500);
            try {
              return later.handleError(same, thrown);
            } finally {
              asked.remove();
            }
          });
      return;
    }
    Throwable thrown = asked.get();
    asked.remove();
    failures.watch(
        exchange,
        thrown != null
            ? thrown
            : new IllegalStateException(
                "The exception handler " + result.getHandler() + " answered"),
        500);
  }

  /**
   * Spring asks a controller's own resolver first, for every exception, and so that is told.
   * Returns false if no handler could answer.
   */
  private boolean listenTo(Class<?> controller) {
    try {
      Object resolvers =
          requireNonNull(new DirectFieldAccessor(adapter).getPropertyValue("methodResolver"));
      if (new DirectFieldAccessor(resolvers).getPropertyValue("exceptionHandlerAdviceCache")
              instanceof Map<?, ?> advice
          && advice.isEmpty()
          && !new ExceptionHandlerMethodResolver(controller).hasExceptionMappings()) {
        return false;
      }
      @SuppressWarnings("unchecked") // The field's declared type.
      Map<Class<?>, ExceptionHandlerMethodResolver> cache =
          (Map<Class<?>, ExceptionHandlerMethodResolver>)
              requireNonNull(
                  new DirectFieldAccessor(resolvers).getPropertyValue("exceptionHandlerCache"));
      cache.put(
          controller,
          new ExceptionHandlerMethodResolver(controller) {
            @Override
            public @Nullable ExceptionHandlerMappingInfo resolveExceptionMapping(
                Throwable thrown, MediaType type) {
              asked.set(thrown);
              return super.resolveExceptionMapping(thrown, type);
            }
          });
    } catch (RuntimeException e) {
      // In another version of Spring, the incident names the handler and not the exception.
    }
    return true;
  }
}
