package dev.mishap.spring.internal.webflux;

import dev.mishap.spring.internal.vendor.web.ExceptionHandlerLookups;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.reactive.DispatchExceptionHandler;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Runs controllers as Spring does, and notes the exceptions that their handlers answer. */
final class WatchingHandlerAdapter implements HandlerAdapter, DispatchExceptionHandler, Ordered {
  /** Whether any exception handler applies, by controller. */
  private final Map<Class<?>, Boolean> watched = new ConcurrentHashMap<>();

  private final RequestMappingHandlerAdapter adapter;
  private final WebFluxErrorHandler failures;
  private final ExceptionHandlerLookups lookups;

  /** Whether any controller advice has exception handlers. */
  private final boolean advised;

  WatchingHandlerAdapter(
      RequestMappingHandlerAdapter adapter,
      WebFluxErrorHandler failures,
      ApplicationContext context) {
    this.adapter = adapter;
    this.failures = failures;
    this.lookups = new ExceptionHandlerLookups(adapter);
    this.advised =
        ControllerAdviceBean.findAnnotatedBeans(context).stream()
            .map(ControllerAdviceBean::getBeanType)
            .anyMatch(type -> type != null && hasExceptionHandlers(type));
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
                watchWithoutResult(exchange);
              }
            });
  }

  /** A handler that only sets a status has no result. */
  private void watchWithoutResult(ServerWebExchange exchange) {
    Throwable thrown = lookups.take();
    if (thrown != null) {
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
              lookups.take();
            }
          });
      return;
    }
    Throwable thrown = lookups.take();
    failures.watch(
        exchange,
        thrown != null
            ? thrown
            : new IllegalStateException(
                "The exception handler " + result.getHandler() + " answered"),
        500);
  }

  /** Returns false if no handler could answer for this controller, which then is not watched. */
  private boolean listenTo(Class<?> controller) {
    if (!advised && !hasExceptionHandlers(controller)) {
      return false;
    }
    lookups.watch(controller);
    return true;
  }

  private static boolean hasExceptionHandlers(Class<?> type) {
    return new ExceptionHandlerMethodResolver(type).hasExceptionMappings();
  }
}
